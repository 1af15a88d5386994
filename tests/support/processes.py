"""The real `jmabus` command, as processes."""

import os
import subprocess
import sys

import httpx

from tests.support.waiting import free_port, wait_for

JMABUS = [sys.executable, "-m", "jma_cli"]
TOKEN = "a-push-token"
# No test may reach a bus that it did not start, so the default URL is never left to stand.
_NO_BUS = {"JMABUS_NATS_URL": f"nats://127.0.0.1:{free_port()}"}


def jmabus(*arguments, env=None, status=0, stdin=None):
    """Runs a command to its end. `status=None` accepts any."""
    done = subprocess.run(
        [*JMABUS, *map(str, arguments)],
        env=os.environ | _NO_BUS | (env or {}),
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        timeout=150,
        check=False,
    )
    assert status in (None, done.returncode), done.stderr
    return done


class Process:
    """A service on an HTTP port of its own. `with` starts it and waits until it is ready."""

    def __init__(self, folder, *arguments, env=None):
        folder.mkdir(parents=True, exist_ok=True)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = folder / f"{arguments[0]}-{self.port}.log"
        self.http = httpx.Client(base_url=self.url, timeout=30, trust_env=False, verify=False)
        self.arguments = [*map(str, arguments), "--http-port", str(self.port)]
        self.env = _NO_BUS | (env or {})
        self.process = None

    def __enter__(self):
        self.start()
        try:
            self.wait_until_ready()
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_):
        self.kill()
        self.http.close()

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [*JMABUS, *self.arguments], env=os.environ | self.env, stdout=log, stderr=log
            )

    def status_of(self, path):
        try:
            return self.http.get(path).status_code
        except httpx.TransportError:
            return None

    def wait_until_ready(self):
        def ready():
            assert self.process.poll() is None, self.log.read_text()
            return self.status_of("/readyz") == 200

        wait_for(ready, f"{self.arguments[0]} to be ready", 90)

    def stop(self):
        """SIGTERM. Gives the exit status."""
        self.process.terminate()
        return self.process.wait(40)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def get(self, path, **query):
        return self.http.get(path, params=query or None).raise_for_status().json()

    def push(self, xml, **query):
        headers = {"Authorization": f"Bearer {TOKEN}"}
        return self.http.post("/v1/ingest", content=xml, headers=headers, params=query)


class Up(Process):
    """`jmabus up` with push on. It takes some seconds of CPU to start: share one where you can."""

    def __init__(self, folder, *arguments, env=None):
        self.data = folder / "data"
        self.nats_port = free_port()
        self.nats_url = f"nats://127.0.0.1:{self.nats_port}"
        own = ("up", "--data", self.data, "--nats-port", self.nats_port)
        super().__init__(folder, *own, *arguments, env={"JMABUS_PUSH_TOKEN": TOKEN} | (env or {}))

    def run(self, *arguments, **options):
        """A command against this suite's bus."""
        return jmabus(*arguments, env={"JMABUS_NATS_URL": self.nats_url}, **options)

    def replay(self, *paths, **options):
        return self.run("replay", *paths, "--wait", **options)
