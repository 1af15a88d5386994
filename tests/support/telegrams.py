"""Write small telegrams for tests."""

from datetime import datetime

import jmacore
from jmacore import catalog
from jmacore.jst import JST

_BODY_NAMESPACES = {
    "quake": "seismology1",
    "eew": "seismology1",
    "tsunami": "seismology1",
    "volcano": "volcanology1",
}


def telegram(
    code,
    body="",
    *,
    title=None,
    sent="2024-07-01T03:00:00Z",
    reported=None,
    status="通常",
    info_type="発表",
    event_id="",
    serial="",
    office="気象庁本庁",
    headline="",
    information="",
    valid_until=None,
):
    """The XML of a telegram of this code. `body` may use the `jmx_eb:` prefix."""
    family = next((family for family in catalog.FAMILIES if code in family.codes), None)
    title = title or family.titles[0]
    namespace = _BODY_NAMESPACES.get(family and family.domain, "meteorology1")
    reported = (
        reported or datetime.fromisoformat(sent).astimezone(JST).replace(second=0).isoformat()
    )
    valid = f"<ValidDateTime>{valid_until}</ValidDateTime>" if valid_until else ""
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/"
        xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
  <Control>
    <Title>{title}</Title>
    <DateTime>{sent}</DateTime>
    <Status>{status}</Status>
    <EditorialOffice>{office}</EditorialOffice>
    <PublishingOffice>{office}</PublishingOffice>
  </Control>
  <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
    <Title>{title}</Title>
    <ReportDateTime>{reported}</ReportDateTime>
    <TargetDateTime>{reported}</TargetDateTime>{valid}
    <EventID>{event_id}</EventID>
    <InfoType>{info_type}</InfoType>
    <Serial>{serial}</Serial>
    <InfoKind>{title}</InfoKind>
    <InfoKindVersion>1.1_0</InfoKindVersion>
    <Headline><Text>{headline}</Text>{information}</Headline>
  </Head>
  <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/{namespace}/">{body}</Body>
</Report>
""".encode()


def event(code, body="", **envelope):
    return jmacore.decode(telegram(code, body, **envelope), code=code)
