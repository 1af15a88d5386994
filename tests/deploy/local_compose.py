"""The compose file's NATS and jmabus services as local processes."""

import json
import re

import yaml

from tests.deploy.chart import ROOT
from tests.deploy.stack import Container, Stack, replace_all

COMPOSE_FILE = ROOT / "docker-compose.yml"


def compose_services(shell=None):
    """With ${NAME:-default} taken from `shell`, as Compose does."""

    def settle(value):
        if isinstance(value, dict):
            return {key: settle(each) for key, each in value.items()}
        if isinstance(value, list):
            return [settle(each) for each in value]
        if isinstance(value, str):
            return re.sub(r"\$\{(\w+):-(.*?)\}", lambda m: (shell or {}).get(m[1], m[2]), value)
        return value

    return settle(yaml.safe_load(COMPOSE_FILE.read_text())["services"])


def own_services(services):
    """The names of those that run the jmabus image, and run unless a profile is asked for."""
    return [
        name
        for name, service in services.items()
        if service["image"] == services["api"]["image"] and "profiles" not in service
    ]


class LocalCompose(Stack):
    def __init__(self, folder, shell, jaeger):
        super().__init__(folder)
        services = compose_services(shell)
        self.services = own_services(services)
        dockerfile = (ROOT / "Dockerfile").read_text()
        entrypoint = json.loads(re.search(r"^ENTRYPOINT (.*)", dockerfile, re.MULTILINE)[1])
        image_env = dict(re.findall(r"(JMABUS_\w+)=(\S+)", dockerfile))
        changes = {
            "jaeger:4318": jaeger,
            "nats:4222": self.address("nats", 4222),
            "0.0.0.0:4222": self.address("nats", 4222),
            "0.0.0.0:8222": self.address("nats", 8222),
        }
        for name in ("nats", *self.services):
            service = services[name]
            own = changes | self._mount(service.get("volumes", []), changes)
            command = [replace_all(word, own) for word in service["command"]]
            if name == "nats":
                container = Container(name, folder, command, {}, self.port(name, 8222), "/healthz")
            else:
                env = {key: replace_all(text, own) for key, text in service["environment"].items()}
                port = self.port(name, 8080)
                container = Container(name, folder, entrypoint + command, image_env | env, port)
            self.containers[name] = container

    def _mount(self, volumes, addresses):
        sources = {volume.split(":")[1]: volume.split(":")[0] for volume in volumes}
        paths = {target: self.folder / source for target, source in sources.items()}
        for target, source in sources.items():
            if source.startswith("./"):
                paths[target].parent.mkdir(parents=True, exist_ok=True)
                paths[target].write_text(
                    replace_all((ROOT / source).read_text(), addresses | paths)
                )
        return paths
