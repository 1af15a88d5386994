"""`jmabus trace`."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

import click
import msgspec

from jma_cli.place_trace import PlaceTrace, trace_places
from jma_cli.running import run
from jma_cli.settings import connection_options, log_options
from jma_cli.terminal import wants_color
from jma_cli.times import TIME
from jma_render.terminal import DRILL_STYLE, one_line, paint
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.telemetry import lookup
from jma_runtime.telemetry.journey import Step
from jma_runtime.telemetry.lookup import Search, Traced
from jmacore.jst import JST
from jmacore.places import Place, UnknownPlaceError, find_places

_AROUND = timedelta(minutes=1)
_SUBJECTS_SHOWN = 8
_ENDINGS = {"changed", "unchanged", "outranked", "drill", "future", "no-view", "dead-letter"}
_COLORS = {
    "changed": "green",
    "dead-letter": "bold red",
    "future": "yellow",
    "gap": "yellow",
    "drill": "cyan",
}


@click.command()
@click.argument("what", required=False)
@click.option("--code", help="Only telegrams of this code.")
@click.option("--at", type=TIME, help="Sent within a minute of this time.")
@click.option("--since", type=TIME, help="Sent at or after this time.")
@click.option("--until", type=TIME, help="Sent at or before this time.")
@click.option("--limit", type=click.IntRange(min=1), default=10, show_default=True)
@click.option("--json", "as_json", is_flag=True, help="One line of JSON for each telegram.")
@connection_options
@log_options("warning")
def trace(
    what: str | None,
    code: str | None,
    at: datetime | None,
    since: datetime | None,
    until: datetime | None,
    limit: int,
    as_json: bool,
    settings: BusSettings,
) -> None:
    """Show a telegram's journey, or why a place shows what it shows.

    WHAT is an id or its prefix, a file name, an event id, a code, a trace id or a place. A time
    with no offset is JST; 10m, 2h and 1d mean that long ago.
    """
    if at:
        since, until = at - _AROUND, at + _AROUND
    if not (what or code or since or until):
        raise click.UsageError("Say which telegram: give WHAT, --code or a time.")
    query = Search(text=what, code=code, since=since, until=until)

    async def find() -> list[Traced] | PlaceTrace:
        async with Bus(settings, "jmabus-trace") as bus:
            found = await lookup.search(bus, query, limit)
            if not found and (places := _places(what)):
                return await trace_places(bus, places, replace(query, text=None), limit)
            return [await lookup.trace(bus, each) for each in found]

    found = run(find())
    if isinstance(found, PlaceTrace):
        lines = _place_lines(found, wants_color())
        click.echo(msgspec.json.encode(found) if as_json else "\n".join(lines))
        return
    if not found:
        mistimed = "JMA sent it at another time, " if since or until else ""
        raise click.ClickException(
            f"no such telegram is on the bus: it never arrived, {mistimed}"
            "or it is past the retention. "
            "Look at /v1/status for the sources, and at `jmabus dead list`"
        )
    for traced in reversed(found):
        if as_json:
            click.echo(msgspec.json.encode(traced))
        else:
            click.echo("".join(f"{line.rstrip()}\n" for line in _lines(traced, wants_color())))


def _places(what: str | None) -> list[Place]:
    try:
        return find_places(what) if what else []
    except UnknownPlaceError:
        return []


def _place_lines(found: PlaceTrace, color: bool) -> Iterator[str]:
    yield paint(
        ", ".join(f"{name.ja} {code}" for code, name in found.places.items()), "bold", color
    )
    yield "In force:" if found.alerts else "No alert is listed. /v1/alerts says if that is stale."
    for backed in found.alerts:
        yield one_line(f"  {backed.alert.severity:11}  {backed.alert.name.ja}")
        yield "      " + " ".join(filter(None, (backed.code, backed.telegram_id, backed.sent_at)))
    yield "Gaps:" if found.gaps else "No gap touches it."
    for gap in found.gaps:
        yield one_line(f"  {gap.id}  {gap.cause}: {gap.detail}")
        yield f"      closed by {gap.closed_by}"
    if found.changed_nothing:
        yield "Named it, and changed nothing for it:"
    for each in found.changed_nothing:
        sent_at = each.telegram.sent_at and each.telegram.sent_at.astimezone(JST).isoformat()
        yield f"  {each.telegram.code} {each.telegram.id} {sent_at}"
        for step in each.steps:
            reason = "only for other places" if step.outcome == "changed" else step.detail
            yield one_line(f"      {step.view or step.stage}: {step.outcome}: {reason}")
        if not each.steps:
            yield "      No projector has reported it yet: see /v1/status."


def _lines(traced: Traced, color: bool) -> Iterator[str]:
    """Nothing is folded, so that an id, a subject or a path can be copied whole."""
    title = f"{traced.code} {traced.heading or ''}{' (drill)' if traced.drill else ''}"
    yield paint(one_line(title), DRILL_STYLE if traced.drill else "bold", color)
    for label, value in {
        "id": traced.id,
        "trace id": traced.trace_id,
        "event id": traced.event_id,
        "sent": traced.sent_at and traced.sent_at.astimezone(JST).isoformat(),
        "source": traced.source,
        "name": traced.name,
    }.items():
        if value:
            yield f"  {paint(f'{label:8}', 'dim', color)}  {one_line(value)}"
    for step in traced.journey:
        at = step.at.astimezone(JST).isoformat(timespec="milliseconds")
        elapsed = f"+{(step.at - traced.journey[0].at).total_seconds() * 1000:,.0f} ms"
        outcome = paint(step.outcome, _COLORS.get(step.outcome), color)
        stage = " ".join(filter(None, (step.stage, step.view)))
        yield f"  {paint(f'{at} {elapsed:>10}', 'dim', color)}  {stage:20}  {outcome}"
        yield from (f"      {one_line(each)}" for each in _particulars(step))
    outcomes = {step.outcome for step in traced.journey}
    if not outcomes & _ENDINGS:
        stage = "projector" if "decoded" in outcomes else "decoder"
        yield paint(f"  No {stage} has reported it yet: see /v1/status.", "yellow", color)


def _particulars(step: Step) -> Iterator[str]:
    more = len(step.subjects) - _SUBJECTS_SHOWN
    rest = f"and {more} more" if more > 0 else None
    return filter(None, (*step.subjects[:_SUBJECTS_SHOWN], rest, step.detail))
