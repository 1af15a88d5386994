"""An endpoint for the notifier, as a container that logs each request."""

import json

from standardwebhooks import Webhook

from tests.notifier.endpoints import SECRET

HOST = "sites"
COMMAND = [
    "python",
    "-c",
    """
import json
from http.server import BaseHTTPRequestHandler, HTTPServer

class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        print(json.dumps({"headers": dict(self.headers), "body": body}), flush=True)
        self.send_response(204)
        self.end_headers()

    def log_message(self, *_):
        pass

HTTPServer(("", 8000), Handler).serve_forever()
""",
]
FILES = {
    "secret": SECRET,
    "webhooks.toml": f"""
[[webhook]]
name = "sites"
url = "http://{HOST}:8000/jma"
secret_file = "secret"
min_severity = "warning"
""",
}
VALUES = {"notifier": {"enabled": True, "existingSecret": "webhooks"}}
"""For the chart, with FILES as the Secret `webhooks`."""


def coasts_told(log):
    """The coast of each tsunami alert that was sent, once for each `webhook-id`. Raises unless
    every signature holds."""
    requests = [json.loads(line) for line in log.splitlines()]
    messages = {
        each["headers"]["webhook-id"]: Webhook(SECRET).verify(each["body"], each["headers"])
        for each in requests
    }
    alerts = [each["data"]["alert"] for each in messages.values() if "alert" in each["data"]]
    return [alert["key"] for alert in alerts if alert["hazard"] == "tsunami"]
