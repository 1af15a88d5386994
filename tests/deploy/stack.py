"""Containers as local processes: the same commands and settings, other addresses and paths."""

import json
import re
import signal
import subprocess

from tests.deploy.tools import PATH
from tests.deploy.traffic import LOOPBACK, Endpoint, Traffic
from tests.support.waiting import free_port, wait_for


def replace_all(text, replacements):
    """Whole addresses and paths only, in one pass."""
    if not replacements:
        return text
    choices = "|".join(map(re.escape, sorted(replacements, key=len, reverse=True)))
    pattern = rf"(?<![\w.-])(?:{choices})(?![\w.-])"
    return re.sub(pattern, lambda found: str(replacements[found[0]]), text)


class Container(Endpoint):
    def __init__(self, name, folder, command, env, port, ready="/readyz"):
        self.name = name
        self.command = command
        self.env = {"PATH": PATH, **env}
        self.is_service = "JMABUS_HTTP_PORT" in env
        if self.is_service:
            self.env |= {"JMABUS_HTTP_HOST": LOOPBACK, "JMABUS_HTTP_PORT": str(port)}
        _check_stays_here([*command, *self.env.values()], self.env)
        super().__init__(port)
        self.log = folder / f"{name}.log"
        self.process = None
        self._ready = ready

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(self.command, env=self.env, stdout=log, stderr=log)

    def run(self, *command):
        """As `kubectl exec` does. With no command, the container's own, to its end."""
        done = subprocess.run(
            command or self.command, env=self.env, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def wait_until_ready(self):
        def ready():
            assert self.process.poll() is None, self.log.read_text()
            return self.status_of(self._ready) == 200

        wait_for(ready, f"{self.name} to be ready", 120)

    def log_lines(self):
        return [json.loads(line) for line in self.log.read_text().splitlines()]

    def kill(self):
        if self.process:
            self.process.send_signal(signal.SIGKILL)
            self.process.wait()


def _check_stays_here(texts, env):
    for host in re.findall(r"://(?:[^@/]*@)?([\w.-]+)", " ".join(texts)):
        assert host == LOOPBACK, f"{host} was not replaced"
    assert env.get("JMABUS_LIVE", "false") == "false"
    assert not env.get("JMABUS_DMDATA_KEY")


class Stack(Traffic):
    """Containers by name. Leaving the `with` kills whichever were started."""

    def __init__(self, folder):
        self.folder = folder
        self.containers = {}
        self._ports = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for container in self.containers.values():
            container.kill()

    def __getitem__(self, name):
        return self.containers[name]

    def add(self, name, command, env):
        self.containers[name] = Container(name, self.folder, command, env, self.port(name, 8080))
        return self[name]

    def port(self, name, port):
        while (name, port) not in self._ports:
            if (free := free_port()) not in self._ports.values():
                self._ports[name, port] = free
        return self._ports[name, port]

    def address(self, name, port):
        return f"{LOOPBACK}:{self.port(name, port)}"

    def start(self, *names):
        for name in names:
            self[name].start()
        for name in names:
            self[name].wait_until_ready()

    @property
    def push_token(self):
        return self["receiver"].env["JMABUS_PUSH_TOKEN"]
