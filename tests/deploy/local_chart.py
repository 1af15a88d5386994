"""A rendered chart as local processes: every NATS server, and one replica of each other pod."""

import pytest
import trustme

import jmacore
from jmacore.errors import BusError
from tests.deploy.chart import NAMESPACE, pods, render
from tests.deploy.kubelet import Kubelet, login_from
from tests.deploy.stack import Container, Stack, replace_all
from tests.deploy.traffic import LOOPBACK
from tests.support.waiting import until

TLS_VALUES = {"enabled": True, "existingSecret": "nats-tls"}


def violations_in(logs):
    return [line for log in logs for line in log.splitlines() if "Violation" in line]


def tls_secret(*names):
    authority = trustme.CA()
    certificate = authority.issue_cert(LOOPBACK, *names)
    return {
        "ca.crt": authority.cert_pem.bytes().decode(),
        "tls.crt": certificate.cert_chain_pems[0].bytes().decode(),
        "tls.key": certificate.private_key_pem.bytes().decode(),
    }


async def assert_kept_out(login, cause):
    """On a busy machine, a try may end before the server has given its reason."""

    async def is_told_why():
        with pytest.raises(BusError) as refusal:
            async with jmacore.connect(**login, wait=0.4):
                pass
        return cause in str(refusal.value)

    await until(is_told_why, cause)


class LocalChart(Stack):
    """`secrets` are those that the values name as existing."""

    def __init__(self, folder, values, secrets=None):
        super().__init__(folder)
        manifests = render(values)
        self.stop_hooks = {}
        self._violations = set()
        self._kubelet = Kubelet(manifests, secrets)
        replicas = manifests["StatefulSet", "jmabus-nats"]["spec"]["replicas"]
        self.servers = [f"nats-{number}" for number in range(replicas)]
        self._addresses = {
            f"jmabus-api.{NAMESPACE}.svc:80": self.address("api", 8080),
            f"jmabus-receiver.{NAMESPACE}.svc:80": self.address("receiver", 8080),
            **{
                f"jmabus-{server}.jmabus-nats-peers.{NAMESPACE}.svc:6222": self.address(
                    server, 6222
                )
                for server in self.servers
            },
        }
        for workload, pod in pods(manifests).items():
            name = workload.removeprefix("jmabus-")
            first, *others = pod["spec"]["containers"]
            for replica in self.servers if name == "nats" else [name]:
                self._add(replica, pod["spec"], first)
            for container in others:
                self._add(container["name"], pod["spec"], container)
        self.services = [name for name, each in self.containers.items() if each.is_service]

    def env_of(self, name):
        """A container's environment, or what a team has from its Secret and the CA."""
        if name in self.containers:
            return self[name].env
        secret = self._kubelet.secrets[f"jmabus-{name}"]
        env = {key: replace_all(value, self._reachable(name)) for key, value in secret.items()}
        return env | {"JMABUS_NATS_CA": self["api"].env.get("JMABUS_NATS_CA", "")}

    def login(self, name):
        return login_from(self.env_of(name))

    def new_violations(self):
        """What the servers have refused since this was last asked."""
        found = set(violations_in(self[server].log.read_text() for server in self.servers))
        new, self._violations = sorted(found - self._violations), found
        return new

    def _reachable(self, name):
        """As the Service would, this spreads the clients over the servers."""
        server = self.servers[sum(name.encode()) % len(self.servers)]
        return self._addresses | {f"jmabus-nats.{NAMESPACE}.svc:4222": self.address(server, 4222)}

    def _add(self, name, pod, container):
        changes = self._reachable(name)
        for port in container.get("ports", []):
            changes[f"0.0.0.0:{port['containerPort']}"] = self.address(name, port["containerPort"])
        volumes = {volume["name"]: volume for volume in pod["volumes"]}
        files = {}
        for mount in container["volumeMounts"]:
            volume = volumes.get(mount["name"], {})
            claim = volume.get("persistentVolumeClaim", {}).get("claimName")
            folder = self.folder / (claim or f"{name}/{mount['name']}")
            folder.mkdir(parents=True, exist_ok=True)
            changes[mount["mountPath"]] = folder
            files |= {folder / file: text for file, text in self._kubelet.files(volume).items()}
        for path, text in files.items():
            path.write_text(replace_all(text, changes) if path.suffix == ".conf" else text)
        given = self._kubelet.env(f"jmabus-{name}", container)
        env = {key: replace_all(value, changes) for key, value in given.items()}
        command = [
            replace_all(w, changes) for w in container["command"] + container.get("args", [])
        ]
        hook = container.get("lifecycle", {}).get("preStop", {}).get("exec", {})
        self.stop_hooks[name] = [replace_all(word, changes) for word in hook.get("command", [])]
        # With no readiness probe, nothing asks for the port.
        probe = container.get("readinessProbe", {}).get("httpGet", {})
        ports = {port["name"]: port["containerPort"] for port in container.get("ports", [])}
        port = self.port(name, ports.get(probe.get("port")))
        self.containers[name] = Container(name, self.folder, command, env, port, probe.get("path"))
