"""The `warnings` view: what is in force in each municipality."""

from collections.abc import Mapping

from msgspec.structs import replace

from jma_projector.view import View, direction
from jma_projector.views.warnings.ledger import GROUP_OF, WarningLedger, ledgers_of, merge_ledgers
from jma_projector.views.warnings.precedence import entries_of
from jmacore.event import Event
from jmacore.state import Action, Difference
from jmacore.telegram import InfoType
from jmacore.weather.warning_areas import LayeredWarnings
from jmacore.weather.warning_kinds import OLDER_CODES, WeatherClass, WeatherKind, gravest, slot_of
from jmacore.weather.warning_state import AreaWarnings


class WarningsView(View[WarningLedger, AreaWarnings]):
    state_type = AreaWarnings
    ledger_type = WarningLedger

    def split(self, event: Event) -> Mapping[str, WarningLedger]:
        # JMA defines no 取消 for warnings, and to obey one would be to give an all-clear.
        if isinstance(event, LayeredWarnings) and event.telegram.info_type is not InfoType.CANCEL:
            return ledgers_of(event)
        return {}

    def merge(self, left: WarningLedger, right: WarningLedger) -> WarningLedger:
        return merge_ledgers(left, right)

    def entries(self, partition: str, ledger: WarningLedger) -> Mapping[str, AreaWarnings]:
        return entries_of(ledger)

    def differences(
        self,
        key: str,
        before: AreaWarnings | None,
        after: AreaWarnings | None,
        ledger: WarningLedger,
    ) -> list[Difference]:
        if after is None:
            return [Difference(Action.EXPIRED)]
        old = {slot_of(kind): kind for kind in before.warnings} if before else {}
        new = {slot_of(kind): kind for kind in after.warnings}
        told = [
            _difference(kind, old.get(slot), new.get(slot))
            for slot, kind in (old | new).items()
            if old.get(slot) != new.get(slot)
        ]
        # A quiet municipality is announced too: "nothing in force" is not "never heard of".
        return told or [Difference(Action.UPDATED)]

    def salvaged(
        self, key: str, before: AreaWarnings, after: AreaWarnings | None, ledger: WarningLedger
    ) -> AreaWarnings | None:
        if after is None:
            return before
        # Flood is never in `unheard`, since only the older formats speak of it.
        older = (telling for code in OLDER_CODES for telling in ledger.series.get(code, ()))
        older_heard = any(key in each.accounts and each.accounts[key].complete for each in older)
        kept = [
            kind
            for kind in before.warnings
            if kind.phenomenon in after.unheard or not (older_heard or kind.phenomenon in GROUP_OF)
        ]
        return replace(after, warnings=gravest([*after.warnings, *kept]))


def _difference(kind: WeatherKind, old: WeatherKind | None, new: WeatherKind | None) -> Difference:
    if old is None:
        action = Action.ISSUED
    elif new is None:
        action = Action.LIFTED
    else:
        action = direction(old.rank, new.rank)
    return Difference(action, kind.phenomenon.value, kind.name, _class(old), _class(new))


def _class(kind: WeatherKind | None) -> str | None:
    if kind is None:
        return None
    return (WeatherClass.EMERGENCY if kind.emergency else kind.class_).value


VIEW = WarningsView()
