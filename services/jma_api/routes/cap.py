"""/v1/cap: the warnings in force, for software that reads the Common Alerting Protocol."""

from dataclasses import replace
from typing import Annotated, Literal

from fastapi import Path, Query, Request, Response

from jma_api.answers import Views, standing_of
from jma_api.cap import entries, listing, outage
from jma_api.context import Replica
from jma_api.place_filter import Place
from jma_api.routes.telegrams import INERT, telegram_rendered
from jma_api.routing import TypedRouter
from jma_render.cap import atom, message
from jma_render.cap.entries import VIEWS
from jma_render.cap.info import SEVERITIES
from jma_runtime.serving.problems import Problem
from jmacore.bus.position import ChangePosition
from jmacore.errors import PositionError
from jmacore.views import state_class

router = TypedRouter("cap")

ViewName = Literal["eew", "tsunami", "volcanoes", "rivers", "landslides", "warnings"]
_HEADERS = INERT | {"Cache-Control": "no-cache"}
_XML = {"schema": {"type": "string"}}
_SUPERSEDED = "この情報は更新されています。 A later message has replaced this one."


@router.get(
    "/v1/cap", response_class=Response, responses={200: {"content": {atom.MEDIA_TYPE: _XML}}}
)
async def cap_index(
    request: Request,
    replica: Replica,
    views: Views,
    place: Place,
    view: Annotated[list[ViewName] | None, Query(description="Only these views.")] = None,
    min_severity: Annotated[
        Literal["Minor", "Moderate", "Severe", "Extreme"],
        Query(description="Only alerts this grave or graver. `Unknown` always passes."),
    ] = "Minor",
) -> Response:
    """An Atom feed with a CAP 1.2 message for each entry of the views that has a warning in force,
    newest first. Its title and categories say when it is a replay or stale."""
    bus, feed = replica.bus, replica.feed
    names = [name for name in VIEWS if not view or name in view]
    standings = {name: views.standing(state_class(name)) for name in names}
    whole = views.standing(*map(state_class, names), about=replace(place.question, partial=True))
    least = SEVERITIES.index(min_severity)
    alerts = [
        atom.Listed(entries.reference(bus, *feed.announced[name, key]), name, infos)
        for name, key, infos in listing.alerts_in_force(views, names, place)
        if any(info.rank >= least or info.grade.severity == "Unknown" for info in infos)
    ]
    alerts.sort(key=lambda alert: alert.reference.sent, reverse=True)
    replay = bus.meta.mode == "replay"
    is_out = whole.stale
    if is_out and not replay and (notice := outage.notice(outage.current_identifier())):
        reference = message.Reference(notice.identifier, notice.sent)
        alerts.insert(0, atom.Listed(reference, "system", notice.infos))
    known = (standing.as_of for standing in standings.values() if standing.as_of)
    index = atom.Index(
        url=str(request.url),
        alerts_url=str(request.url.replace(query="")),
        updated=max([*known, *(alert.reference.sent for alert in alerts)], default=views.now),
        replay=replay,
        outage=is_out,
        stale=[name for name, standing in standings.items() if standing.stale],
        missing=list(whole.missing),
        alerts=alerts,
    )
    return Response(atom.as_xml(index), media_type=atom.MEDIA_TYPE, headers=_HEADERS)


@router.get(
    "/v1/cap/{id}",
    response_class=Response,
    responses={200: {"content": {message.MEDIA_TYPE: _XML}}},
)
async def cap_alert(
    replica: Replica,
    id: Annotated[
        str, Path(description="An identifier from the index, a change's position or a telegram id.")
    ],
) -> Response:
    """One CAP 1.2 message. An Update or a Cancel refers to what it replaces, and a message of the
    index that has been replaced names the next in a `Link` header."""
    if notice := outage.notice(id):
        return Response(message.as_xml(notice), media_type=message.MEDIA_TYPE, headers=_HEADERS)
    try:
        position = ChangePosition.parse(id)
    except PositionError:
        return await telegram_rendered(replica, id, "cap")
    found = await entries.find_alert(replica.bus, position)
    if found is None:
        raise Problem(404, "This store has no such alert. /v1/cap lists those in force.")
    notes, headers = [*found.alert.notes], _HEADERS.copy()
    if found.successor:
        notes.append(_SUPERSEDED)
        headers["Link"] = f'<{found.successor}>; rel="successor-version"'
    if standing_of(replica, [state_class(found.view)]).stale:
        notes.append(outage.NOTE)
    xml = message.as_xml(replace(found.alert, notes=notes))
    return Response(xml, media_type=message.MEDIA_TYPE, headers=headers)
