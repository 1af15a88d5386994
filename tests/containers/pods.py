"""A pod as a container, and a Service as a container that translates addresses."""

import contextlib
import time

from tests.containers.engine import Box
from tests.deploy.traffic import Endpoint

CLIENT_PORT, PEER_PORT = 4222, 6222


class Pod(Endpoint):
    """One container of a pod. `url` reaches its readiness probe's port, past any partition."""

    def __init__(self, name, labels, container, make_box):
        """`make_box(image, ports, host_ports)` gives a container that has not started."""
        self.name = name
        self.labels = labels
        self.image = container["image"]
        self.is_ready = False
        """As the kubelet would judge it, by the readiness probe's period and threshold."""
        self.ports = {port["name"]: port["containerPort"] for port in container.get("ports", [])}
        self._probe = container.get("readinessProbe")
        self._stop_hook = container.get("lifecycle", {}).get("preStop", {}).get("exec")
        self._make_box = make_box
        self._failures = self._probed_at = 0
        self.box = make_box(self.image, self.ports.values(), None)
        self.ip = None
        """None unless it runs."""
        super().__init__(self._probe and self.box.host_ports[self.ports[self._asked["port"]]])

    @property
    def _asked(self):
        return self._probe["httpGet"]

    @property
    def log(self):
        return self.box.log

    def start(self, image=None):
        """A new container on the pod's volumes, of another image if one is given."""
        self.remove()
        self.image = image or self.image
        self.box = self._make_box(self.image, (), self.box.host_ports)
        self.ip = self.box.start().ip

    def stop(self, seconds=60):
        """As a pod is deleted: out of its Services, the hook, then SIGTERM. Gives the status."""
        self.ip, self.is_ready = None, False
        if self._stop_hook:
            self.box.exec(self._stop_hook["command"])
        self.box.get_wrapped_container().stop(timeout=seconds)
        return self.box.wait()

    def kill(self):
        self.ip, self.is_ready = None, False
        self.box.get_wrapped_container().kill()

    def remove(self):
        self.ip, self.is_ready = None, False
        self.box.stop()

    def cut(self, port, *, incoming=True, outgoing=True):
        """Drops the packets of every connection to or from this port, and tells nobody."""
        rules = f"tcp dport {port} drop; tcp sport {port} drop;"
        hooks = {"input": incoming, "output": outgoing}
        chains = [
            f"chain {hook} {{ type filter hook {hook} priority 0; {rules} }}"
            for hook, is_cut in hooks.items()
            if is_cut
        ]
        self.box.set_table("partition", "\n".join(chains))

    def heal(self):
        self.box.set_table("partition")

    @contextlib.contextmanager
    def partitioned(self, port, **directions):
        """PEER_PORT parts a server from its peers. CLIENT_PORT parts a service from NATS."""
        self.cut(port, **directions)
        try:
            yield
        finally:
            self.heal()

    def probe(self):
        """Does nothing until the next probe is due. A pod that is not ready is asked sooner."""
        if not (self.ip and self._probe):
            return
        period = self._probe["periodSeconds"] if self.is_ready else 0.5
        if time.monotonic() < self._probed_at + period:
            return
        self._probed_at = time.monotonic()
        if self.status_of(self._asked["path"], self._probe["timeoutSeconds"]) == 200:
            self._failures, self.is_ready = 0, bool(self.ip)
        else:
            self._failures += 1
            self.is_ready &= self._failures < self._probe.get("failureThreshold", 3)


class Service(Endpoint):
    """As kube-proxy does it: a new connection goes to any ready pod, and an open one stays."""

    def __init__(self, manifest, pods, image, network):
        metadata, spec = manifest["metadata"], manifest["spec"]
        [self._port] = spec["ports"]
        self.pods = [pod for pod in pods if pod.labels.items() >= spec["selector"].items()]
        self.members = []
        """The names of the pods that take new connections."""
        self._targets = []
        self.box = Box(
            image,
            network,
            [f"{metadata['name']}.{metadata['namespace']}.svc"],
            [self._port["port"]],
            entrypoint=["sleep", "2147483647"],
            sysctls={"net.ipv4.ip_forward": "1"},
        )
        self.host_port = self.box.host_ports[self._port["port"]]
        super().__init__(self.host_port)

    def follow_readiness(self):
        ready = {pod: ip for pod in self.pods if (ip := pod.ip) and pod.is_ready}
        name = self._port["targetPort"]
        targets = [f"{ip} . {pod.ports[name]}" for pod, ip in ready.items()]
        if targets != self._targets:
            self.box.set_table("service", self._chains(targets) if targets else "")
            self._targets = targets
        self.members = [pod.name for pod in ready]

    def _chains(self, targets):
        choices = ", ".join(f"{number} : {target}" for number, target in enumerate(targets))
        return f"""
        chain arriving {{
          type nat hook prerouting priority -100;
          tcp dport {self._port["port"]} \\
            dnat ip to numgen random mod {len(targets)} map {{ {choices} }}
        }}
        chain leaving {{ type nat hook postrouting priority 100; ct status dnat masquerade; }}
        """
