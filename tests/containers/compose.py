"""docker-compose.yml as a project of its own, on free ports, with no way to Jaeger."""

import json
import secrets

import yaml
from testcontainers.compose import DockerCompose

from tests.containers import webhook
from tests.containers.engine import run
from tests.deploy.chart import ROOT
from tests.deploy.local_compose import COMPOSE_FILE, compose_services, own_services
from tests.deploy.traffic import LOOPBACK, Endpoint, Traffic, http
from tests.support.waiting import free_port

_PORTS = {"api": "API", "receiver": "PUSH", "nats": "NATS", "prometheus": "PROMETHEUS"}


class Compose(Traffic):
    push_token = "a-push-token"

    def __init__(self, folder, image):
        self.own = [*own_services(compose_services()), "notifier"]
        self._project = f"jmabus-test-{secrets.token_hex(4)}"
        self._ports = {name: free_port() for name in _PORTS}
        settings = {f"{_PORTS[name]}_PORT": port for name, port in self._ports.items()} | {
            "COMPOSE_PROJECT_NAME": self._project,
            "JMABUS_IMAGE": image,
            "JMABUS_PUSH_TOKEN": self.push_token,
            "WEBHOOKS_FOLDER": folder / "webhooks",
        }
        (folder / "webhooks").mkdir()
        for name, text in webhook.FILES.items():
            (folder / "webhooks" / name).write_text(text)
        (folder / "env").write_text("".join(f"{k}={v}\n" for k, v in settings.items()))
        alone = {"dns": [LOOPBACK], "environment": {"OTEL_EXPORTER_OTLP_ENDPOINT": ""}}
        services = dict.fromkeys([*self.own, "prometheus"], alone)
        services[webhook.HOST] = {"image": image, "entrypoint": webhook.COMMAND, "init": True}
        (folder / "alone.yml").write_text(yaml.safe_dump({"services": services}))
        self._compose = DockerCompose(
            ROOT,
            [str(COMPOSE_FILE), str(folder / "alone.yml")],
            env_file=str(folder / "env"),
            profiles=["webhooks"],
            services=["nats", *services],
        )

    def __enter__(self):
        # The shell's variables win over the file's, and leaving removes the project's volumes.
        assert json.loads(self.command("config", "--format=json"))["name"] == self._project
        try:
            self.up()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        print(self.command("logs", "--tail=30"))
        self.command("down", "--volumes", "--timeout=0")

    def __getitem__(self, name):
        return Endpoint(self._ports[name])

    def up(self):
        self._compose.start()

    def command(self, *arguments):
        return run(*self._compose.docker_compose_command(), *arguments, cwd=ROOT).stdout

    def run(self, service, *command):
        return self._compose.exec_in_container(list(command), service)[0]

    def coasts_told(self):
        return webhook.coasts_told(self.command("logs", "--no-log-prefix", webhook.HOST))

    def inspect(self):
        return {
            each.Service: json.loads(run("docker", "inspect", each.ID).stdout)[0]
            for each in self._compose.get_containers(include_all=True)
            if each.Service != webhook.HOST
        }

    def query(self, expression, **more):
        url = f"{self['prometheus'].url}/api/v1/query"
        response = http.get(url, params={"query": expression, **more})
        return response.raise_for_status().json()["data"]["result"]
