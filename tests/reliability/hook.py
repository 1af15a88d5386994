"""The webhook of a chaos run, which must end knowing exactly the alerts in force."""

import contextlib
import json

from tests.notifier.endpoints import SECRET, Listener
from tests.support.waiting import until

# Okinawa has the reader's numbered tsunami warnings, so something is always on its way.
PREFECTURES = ["04", "13", "27", "47"]


class Hook(Listener):
    def settings(self, folder):
        """The notifier's variables."""
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "webhooks.toml").write_text(
            f'[[webhook]]\nname = "chaos"\nurl = "{self.url}"\nsecret_env = "CHAOS_SECRET"\n'
            f'prefectures = {json.dumps(PREFECTURES)}\nmin_severity = "warning"\n'
        )
        return {"JMABUS_WEBHOOKS": str(folder / "webhooks.toml"), "CHAOS_SECRET": SECRET}

    @property
    def read(self):
        """Not verified again, since a run outlasts a signature's five minutes."""
        return [json.loads(each.body) for each in {r.id: r for r in self.requests}.values()]

    async def faults(self, http, patience):
        query = {"prefecture": PREFECTURES, "min_severity": "warning"}
        alerts = (await http.get("/v1/alerts", params=query)).raise_for_status().json()["data"]
        expected = {alert["id"]: alert["severity"] for alert in alerts}
        with contextlib.suppress(AssertionError):
            await until(lambda: self.in_force == expected, patience=patience)
        wrong = self.in_force.items() ^ expected.items()
        return [f"the webhook and /v1/alerts differ on {each}" for each in sorted(wrong)]
