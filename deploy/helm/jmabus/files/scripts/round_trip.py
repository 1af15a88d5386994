"""`helm test`: a telegram marked 試験 must come out of the API decoded and archived.

It is published as `jmabus replay` does, and not pushed: a push would vouch for a source that may
in truth be silent.
"""

import json
import secrets
import subprocess
import sys
from datetime import UTC, datetime

import httpx
from tenacity import retry, stop_after_delay, wait_fixed

_TELEGRAM = """<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
  <Control>
    <Title>地震・津波に関するお知らせ</Title>
    <DateTime>{now}</DateTime>
    <Status>試験</Status>
    <EditorialOffice>jmabus</EditorialOffice>
    <PublishingOffice>jmabus</PublishingOffice>
  </Control>
  <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
    <Title>地震・津波に関するお知らせ</Title>
    <ReportDateTime>{now}</ReportDateTime>
    <TargetDateTime>{now}</TargetDateTime>
    <EventID>helm-test-{nonce}</EventID>
    <InfoType>発表</InfoType>
    <Serial/>
    <InfoKind>地震・津波に関するお知らせ</InfoKind>
    <InfoKindVersion>1.0_0</InfoKindVersion>
    <Headline><Text>これは jmabus の試験です。</Text></Headline>
  </Head>
  <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/seismology1/">
    <Text>This is a test of jmabus. It is not from JMA.</Text>
  </Body>
</Report>
"""
_patiently = retry(stop=stop_after_delay(60), wait=wait_fixed(0.25), reraise=True)
_http = httpx.Client(trust_env=False)


@_patiently
def wait_until_ready(url: str) -> None:
    _http.get(f"{url}/readyz").raise_for_status()


def send() -> str:
    now = datetime.now(UTC).isoformat(timespec="seconds")
    xml = _TELEGRAM.format(now=now, nonce=secrets.token_hex(4)).encode()
    command = ["jmabus", "replay", "--as-drill", "-"]
    done = subprocess.run(command, input=xml, stdout=subprocess.PIPE, check=True)
    return str(json.loads(done.stdout)["id"])


@_patiently
def wait_for_journey(api: str, telegram_id: str) -> list[dict[str, str]]:
    traced = _http.get(f"{api}/v1/telegrams/{telegram_id}").raise_for_status().json()["data"]
    if missing := {"decoded", "archived"} - {step["outcome"] for step in traced["journey"]}:
        raise TimeoutError(f"the test telegram {telegram_id} was not {' or '.join(missing)}")
    return list(traced["journey"])


@_patiently
def wait_for_projectors(api: str, since: datetime) -> None:
    """A test telegram reaches no projector, so ask whether each is at work."""
    lanes = _http.get(f"{api}/v1/status").raise_for_status().json()["lanes"]
    needed = [name.replace("decoder", "projector") for name in lanes if name.startswith("decoder")]
    for name in needed:
        in_step_at = lanes.get(name, {}).get("in_step_at")
        if not in_step_at or datetime.fromisoformat(in_step_at) < since:
            raise TimeoutError(f"{name} is not in step")


def main(api: str, receiver: str) -> None:
    started = datetime.now(UTC)
    wait_until_ready(receiver)
    wait_until_ready(api)
    for step in wait_for_journey(api, send()):
        print(step["at"], step["stage"], step["outcome"])
    wait_for_projectors(api, started)
    print("Every projector is in step.")


if __name__ == "__main__":
    main(*sys.argv[1:])
