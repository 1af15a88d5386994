"""What happened between two states of a volcano."""

from collections.abc import Iterator

from jma_projector.view import direction
from jma_projector.views.volcanoes.ledger import AreaFacts, Ledger
from jmacore.state import Action, Difference
from jmacore.volcano.alerts import VolcanicAlert, VolcanicClass, nominal_level
from jmacore.volcano.state import VolcanicAreaWarning, VolcanoState


def alert_changes(before: VolcanoState | None, after: VolcanoState) -> Iterator[Difference]:
    old, new = before.alert if before else None, after.alert
    was, now = bool(old and old.in_force), bool(new and new.in_force)
    if before and after.canceled and not before.canceled:
        action = Action.CANCELED
    elif old == new:
        return
    elif was != now:
        action = Action.ISSUED if now else Action.LIFTED
    else:
        action = direction(_severity(old), _severity(new))
    named = new or old
    yield Difference(action, "alert", named.name if named else None, _grade(old), _grade(new))


def area_changes(
    what: str,
    before: list[VolcanicAreaWarning],
    after: list[VolcanicAreaWarning],
    facts: AreaFacts,
    ledger: Ledger,
) -> Iterator[Difference]:
    olds, news = (
        {each.area.code or f"?{each.area.name or ''}": each for each in side}
        for side in (before, after)
    )
    for key in sorted(olds.keys() | news.keys()):
        old, new = olds.get(key), news.get(key)
        if old == new:
            continue
        if old and new:
            action = direction(_rank(old.class_), _rank(new.class_))
        elif new:
            action = Action.ISSUED
        elif (fact := facts.get(key)) and not ledger.stands(fact.value.series, fact.stamp):
            action = Action.CANCELED
        else:
            # An area that lacked its code may only have got it back.
            action = Action.UPDATED if key.startswith("?") else Action.LIFTED
        area = (new or olds[key]).area
        yield Difference(
            action,
            f"{what}:{area.code or 'unknown'}",
            area.name,
            old.class_.value if old else None,
            new.class_.value if new else None,
        )


def eruption_changes(before: VolcanoState | None, after: VolcanoState) -> Iterator[Difference]:
    old, new = before.eruption_flash if before else None, after.eruption_flash
    if old != new:
        # Only a cancel takes a flash away, or uncovers an earlier one.
        canceled = new is None or (old is not None and new.expires_at < old.expires_at)
        yield Difference(Action.CANCELED if canceled else Action.ISSUED, "eruption-flash")
    olds = {each.stage: each for each in before.ash_forecasts} if before else {}
    news = {each.stage: each for each in after.ash_forecasts}
    for stage in sorted(olds.keys() | news.keys()):
        if stage not in news:
            yield Difference(Action.CANCELED, f"ash-forecast:{stage}")
        elif olds.get(stage) != news[stage]:
            action = Action.UPDATED if stage in olds else Action.ISSUED
            yield Difference(action, f"ash-forecast:{stage}")
    if (before.last_eruption if before else None) != (eruption := after.last_eruption):
        yield Difference(Action.UPDATED, "last-eruption", eruption.name if eruption else None)


def _rank(class_: VolcanicClass) -> int | None:
    return None if class_ is VolcanicClass.UNKNOWN else class_.rank


def _severity(alert: VolcanicAlert | None) -> float | None:
    return nominal_level(alert) if alert else None


def _grade(alert: VolcanicAlert | None) -> str | None:
    return str(alert.level or alert.class_) if alert else None
