"""Marine warnings."""

from typing import Annotated

from fastapi import Path, Query, Response
from msgspec.structs import replace

from jma_api.answers import Views
from jma_api.paging import Page
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore.marine.kinds import MarineKind
from jmacore.marine.sea_areas import HIGH_SEAS_CODE, REGIONS, SEA_AREA_NAMES, areas_in
from jmacore.marine.state import MarineState
from jmacore.trust import Question

router = TypedRouter("marine")

_KINDS = {kind.value: kind for kind in MarineKind if kind.is_warning}
_PARTITIONS = (*REGIONS, HIGH_SEAS_CODE)


@router.view("/v1/marine", list[MarineState])
async def list_marine_warnings(
    views: Views,
    page: Page,
    region: Annotated[
        str | None, Query(description="A region's code, such as 3000; 9999 for the high seas.")
    ] = None,
    kind: Annotated[
        list[str] | None,
        Query(description=f"Only these kinds, and `unknown`; may repeat: {', '.join(_KINDS)}."),
    ] = None,
) -> Response:
    """The sea areas with a warning in force, by code. The high seas are one entry, 9999.

    `missing` names, as `sea:3000`, the regions for which an absent entry is no all-clear.
    """
    if region is not None and region not in _PARTITIONS:
        raise Problem(400, f"`region` is one of {', '.join(_PARTITIONS)}.")
    if any(name not in _KINDS for name in kind or ()):
        raise Problem(400, f"`kind` is one of {', '.join(_KINDS)}.")
    wanted = {MarineKind.UNKNOWN, *(_KINDS[name] for name in kind or _KINDS)}
    entries = views.entries(MarineState)
    found = [
        replace(state, warnings=warnings)
        for state in entries.values()
        if region in (None, (state.region or state.area).code)
        and (warnings := [warning for warning in state.warnings if warning.kind in wanted])
    ]
    items, cursor = page.cut(found, lambda state: state.area.code or "")
    return views.answer(
        items, MarineState, about=Question(keys=[region] if region else ()), next=cursor
    )


@router.view("/v1/marine/{area}", MarineState)
async def get_marine_warnings(
    views: Views,
    area: Annotated[str, Path(description="A sea area's code, such as 3010; or 9999.")],
) -> Response:
    """One sea area, with or without warnings; 404 for an area never heard of.

    Warnings that JMA gives to the area's whole region are included, as are those in the region
    whose area was unreadable.
    """
    if area in REGIONS and (parts := areas_in(area)) != [area]:
        raise Problem(404, f"{area} is a region: ask for {', '.join(parts)}, or ?region={area}.")
    state = views.entry(MarineState, area)
    if state is None:
        name = f" ({SEA_AREA_NAMES[area]})" if area in SEA_AREA_NAMES else ""
        raise Problem(404, f"No telegram has spoken of sea area {area}{name}.")
    region = state.region.code if state.region else None
    if region and region != area and (unplaced := views.entry(MarineState, region)):
        state = replace(state, warnings=state.warnings + unplaced.warnings)
    return views.answer(state, MarineState, about=Question(keys=[area]))
