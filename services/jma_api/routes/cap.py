"""/v1/cap: the warnings in force, for software that reads the Common Alerting Protocol."""

from dataclasses import replace
from typing import Annotated, Literal

from fastapi import Path, Query, Request, Response

from jma_api.answers import Views
from jma_api.cap import doubts, entries, listing
from jma_api.cap.revisions import DEFAULT_VIEWS, VIEWS
from jma_api.cap.telegrams import VARIANT
from jma_api.context import Context, Replica
from jma_api.place_filter import Place, PlaceFilter
from jma_api.routes.telegrams import INERT, telegram_rendered
from jma_api.routing import TypedRouter
from jma_render.cap import atom, message
from jma_render.cap.info import least_severity
from jma_runtime.serving.problems import Problem
from jmacore.alerts import AlertSelection
from jmacore.bus.position import ChangePosition
from jmacore.errors import PositionError
from jmacore.places import places_of
from jmacore.views import state_class

router = TypedRouter("cap")

ViewName = Literal["eew", "tsunami", "volcanoes", "rivers", "landslides", "warnings", "bulletins"]
_HEADERS = INERT | {"Cache-Control": "no-cache"}
_XML = {"schema": {"type": "string"}}
_NO_SUCH = "This store has no such message. /v1/cap lists the current ones."


@router.get(
    "/v1/cap", response_class=Response, responses={200: {"content": {atom.MEDIA_TYPE: _XML}}}
)
async def cap_index(
    request: Request,
    replica: Replica,
    views: Views,
    place: Place,
    view: Annotated[
        list[ViewName] | None,
        Query(description="Only these views. Without it, all but `bulletins`."),
    ] = None,
    min_severity: Annotated[
        Literal["Minor", "Moderate", "Severe", "Extreme"],
        Query(description="Only alerts this grave or graver. `Unknown` always passes."),
    ] = "Minor",
) -> Response:
    """An Atom feed of CAP 1.2 messages, newest first: one for each entry of the views that has a
    warning in force, and for a day the one that ends it. Its title, its categories and a System
    message say when it is stale or has a gap."""
    bus, latest = replica.bus, replica.feed.latest
    names = [name for name in VIEWS if name in (view or DEFAULT_VIEWS)]
    selection = _selection(place, min_severity)
    about = selection.question
    standings = {name: views.standing(state_class(name), about=about) for name in names}
    whole = views.standing(*map(state_class, names), about=about)
    revisions = [each for each in latest if each.view in names]
    in_force = replica.mirror.alerts.at(views.now)
    replay = replica.mode == "replay"
    alerts = [
        atom.Listed(message.Reference(notice.identifier, notice.sent), "system", notice.infos)
        for notice in doubts.notices_for(whole, replay=replay)
    ]
    alerts += [
        atom.Listed(
            entries.reference_to(bus, revision, delisted=delisted),
            revision.view,
            entries.blocks_of(revision, delisted=delisted),
        )
        for revision, delisted in listing.listings(revisions[::-1], selection, in_force, views.now)
    ]
    known = (standing.as_of for standing in standings.values() if standing.as_of)
    index = atom.Index(
        url=str(request.url),
        alerts_url=str(request.url.replace(query="")),
        updated=max([*known, *(alert.reference.sent for alert in alerts)], default=views.now),
        replay=replay,
        sender=replica.cap_sender,
        outage=whole.stale,
        has_gap=bool(whole.gaps),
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
    """One CAP 1.2 message, which never changes under its identifier. An Update or a Cancel refers
    to what it replaces, and a message of the index that has been replaced names the next in a
    `Link` header."""
    if notice := doubts.find_notice(id):
        return _answer(replace(notice, sender=replica.cap_sender))
    try:
        position = ChangePosition.parse(id.removesuffix(entries.DELISTED))
    except PositionError:
        return await _of_telegram(replica, id)
    found, delisted = await entries.find_revision(replica, position), id.endswith(entries.DELISTED)
    if found is None or (delisted and not found.revision.lineage.sequences):
        raise Problem(404, _NO_SUCH)
    answer = _answer(entries.message_of(replica, found.revision, delisted=delisted))
    if found.successor:
        answer.headers["Link"] = f'<{found.successor}>; rel="successor-version"'
    return answer


def _selection(place: PlaceFilter, min_severity: str) -> AlertSelection:
    towns = frozenset(each.code for each in places_of(place.area or ""))
    # A code that no place has is answered for its prefecture, which leaves nothing out.
    prefectures = [place.prefecture] if place.prefecture and not towns else []
    return AlertSelection(towns, frozenset(prefectures), min_severity=least_severity(min_severity))


async def _of_telegram(replica: Context, id_: str) -> Response:
    telegram_id, is_variant, _ = id_.partition(VARIANT)
    answer = await telegram_rendered(replica, telegram_id, "cap")
    if is_variant and f"<identifier>{id_}</identifier>".encode() not in bytes(answer.body):
        raise Problem(404, _NO_SUCH)
    return answer


def _answer(alert: message.Alert) -> Response:
    return Response(message.as_xml(alert), media_type=message.MEDIA_TYPE, headers=_HEADERS)
