"""The `reports` view: the newest warning telegrams for each forecast area."""

from collections.abc import Mapping

from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest
from jma_projector.view import View
from jmacore.elements.areas import is_municipality_code
from jmacore.event import Event
from jmacore.model import Model
from jmacore.state import Action, Difference
from jmacore.telegram import InfoType
from jmacore.weather.report_state import OfficeReports, WarningReport, office_area
from jmacore.weather.warning import WeatherWarning


class ReportLedger(Model):
    by_code: dict[str, Stamped[WarningReport]]


class ReportsView(View[ReportLedger, OfficeReports]):
    """The national summary is left out: it has no headline, and comes whether or not news does."""

    state_type = OfficeReports
    ledger_type = ReportLedger

    def split(self, event: Event) -> Mapping[str, ReportLedger]:
        telegram = event.telegram
        if not isinstance(event, WeatherWarning) or telegram.info_type is InfoType.CANCEL:
            return {}
        report = WarningReport(
            id=telegram.id,
            code=telegram.code,
            reported_at=telegram.reported_at,
            office=telegram.publishing_office,
            headline=event.headline,
            notices=event.remarks.notices,
        )
        codes = (area.code for area in event.municipalities)
        areas = (office_area(code) for code in codes if code and is_municipality_code(code))
        ledger = ReportLedger({telegram.code: Stamped(Stamp.of(telegram), report)})
        return dict.fromkeys(areas, ledger)

    def merge(self, left: ReportLedger, right: ReportLedger) -> ReportLedger:
        return ReportLedger(merge_by_key(left.by_code, right.by_code, newest))

    def entries(self, partition: str, ledger: ReportLedger) -> Mapping[str, OfficeReports]:
        reports = [stamped.value for stamped in ledger.by_code.values()]
        reports.sort(key=lambda report: (report.reported_at, report.code), reverse=True)
        return {partition: OfficeReports(forecast_area=partition, reports=reports)}

    def differences(
        self,
        key: str,
        before: OfficeReports | None,
        after: OfficeReports | None,
        ledger: ReportLedger,
    ) -> list[Difference]:
        known = before.reports if before else []
        reports = after.reports if after else []
        return [Difference(Action.ISSUED, report.code) for report in reports if report not in known]


VIEW = ReportsView()
