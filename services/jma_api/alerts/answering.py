"""A selection's list and standing, as a replica has them now."""

from functools import partial

import msgspec
from fastapi import Request, Response

from jma_api.answers import ViewReader, standing_of
from jma_api.context import Holdings
from jmacore.alerts import AlertSelection
from jmacore.state import State
from jmacore.trust import Question, Standing


def standing_for(holdings: Holdings, selection: AlertSelection) -> Standing:
    judge = partial(standing_of, holdings, selection.views, selection.question)
    return holdings.mirror.alerts.standings.of(selection, holdings.evidence(), judge)


class AlertReader(ViewReader):
    """One request's reading of the alerts."""

    def __init__(self, request: Request, selection: AlertSelection) -> None:
        super().__init__(request)
        self._selection = selection

    def standing(self, *state_types: type[State], about: Question | None = None) -> Standing:
        return standing_for(self._holdings, self._selection)

    def listing(self) -> Response:
        found = self._mirror.alerts.at(self.now).select_json(self._selection)
        return self.answer(msgspec.Raw(found))
