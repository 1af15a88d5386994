"""The rendered chart as containers: its commands, variables, files, users, probes and Services.

    with Cluster(folder, image) as cluster:
        cluster.start()
        with cluster["nats-1"].partitioned(PEER_PORT):
            cluster.push(xml)

A pod is `cluster["api-0"]`, and a Service `cluster["api"]`. Nothing restarts a pod but the test.
"""

import contextlib
import threading
from concurrent.futures import ThreadPoolExecutor

from testcontainers.core.network import Network

from tests.containers.engine import Box
from tests.containers.pods import Pod, Service
from tests.deploy.chart import NAMESPACE, pods, render
from tests.deploy.kubelet import Kubelet, login_from
from tests.deploy.local_chart import TLS_VALUES, tls_secret, violations_in
from tests.deploy.traffic import LOOPBACK, Traffic
from tests.support.waiting import wait_for

_PEERS = f"jmabus-nats-peers.{NAMESPACE}.svc"
_START_SECONDS = 240


class Cluster(Traffic):
    """TLS is on. `secrets` are those that the values name as existing."""

    def __init__(self, folder, image, values=None, secrets=None):
        repository, tag = image.rsplit(":", 1)
        values = {"image": {"repository": repository, "tag": tag}} | (values or {})
        values["nats"] = {"tls": TLS_VALUES} | values.get("nats", {})
        tls = tls_secret(f"jmabus-nats.{NAMESPACE}.svc", f"*.{_PEERS}")
        self.folder = folder
        self.image = image
        self.manifests = render(values)
        self.kubelet = Kubelet(self.manifests, {"nats-tls": tls} | (secrets or {}))
        self.push_token = self.kubelet.secrets["jmabus-push"]["JMABUS_PUSH_TOKEN"]
        self.ca_file = folder / "ca.crt"
        self.ca_file.write_text(tls["ca.crt"])
        self.network = Network()
        self.pods, self.services = {}, {}
        self._cleanup = contextlib.ExitStack()
        self._closing = threading.Event()
        self._watchers = []

    def __enter__(self):
        with contextlib.ExitStack() as cleanup:
            cleanup.enter_context(self.network)
            cleanup.callback(self._remove_containers)
            self._add_pods()
            self._add_services()
            jobs = [pod.probe for pod in self.pods.values()]
            jobs += [service.follow_readiness for service in self.services.values()]
            threads = cleanup.enter_context(ThreadPoolExecutor(len(jobs)))
            cleanup.callback(self._closing.set)
            self._watchers = [threads.submit(self._repeat, job) for job in jobs]
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_):
        self._cleanup.close()
        self._check_watchers()

    def __getitem__(self, name):
        return self.services.get(name) or self.pods[name]

    def replicas(self, component):
        return [
            pod
            for pod in self.pods.values()
            if pod.labels.get("app.kubernetes.io/component") == component
        ]

    @property
    def servers(self):
        return self.replicas("nats")

    @property
    def workers(self):
        """The pods of jmabus's own services."""
        return [pod for pod in self.pods.values() if "http" in pod.ports]

    def start(self, *chosen, image=None):
        """Unless pods are chosen, the servers and then all the services. Waits until each is ready
        and in its Service."""
        for group in [chosen] if chosen else [self.servers, self.workers]:
            _each(lambda pod: pod.start(image), group)
            self.wait_until_ready(*group)

    def wait_until_ready(self, *chosen):
        def is_ready(pod):
            self._check_watchers()
            assert pod.is_ready or pod.box.is_running, pod.log
            fronts = [each for each in self.services.values() if pod in each.pods]
            return pod.is_ready and all(pod.name in each.members for each in fronts)

        for pod in chosen or [*self.servers, *self.workers]:
            wait_for(lambda pod=pod: is_ready(pod), f"{pod.name} to be ready", _START_SECONDS)

    def add(self, name, command, *, ports=(), env=None):
        """A container of the test's own on the cluster's network, known there by its name."""
        box = Box(self.image, self.network, [name], ports, entrypoint=command, env=env)
        return self._cleanup.enter_context(box)

    def login(self, user, *servers):
        """Arguments for `jmacore.connect` from outside: to these servers, or else to the Service.
        `user` is one of the chart's, or `team-<name>`."""
        ports = [pod.box.host_ports[4222] for pod in servers] or [self["nats"].host_port]
        secrets = self.kubelet.secrets
        env = secrets.get(f"jmabus-{user}") if user.startswith("team-") else None
        env = env or {
            "JMABUS_NATS_USER": user,
            "JMABUS_NATS_PASSWORD": secrets["jmabus-nats-users"][user],
            "JMABUS_NATS_INBOX_PREFIX": f"_INBOX_{user}",
        }
        url = ",".join(f"tls://{LOOPBACK}:{port}" for port in ports)
        return login_from(env | {"JMABUS_NATS_URL": url, "JMABUS_NATS_CA": str(self.ca_file)})

    def clients_of(self, server):
        """The NATS user of each connection to a server."""
        connections = server.get("/connz?auth=true").json()["connections"]
        return sorted(each["authorized_user"] for each in connections if "authorized_user" in each)

    def violations(self):
        return violations_in(server.log for server in self.servers)

    def _add_pods(self):
        for workload, pod in pods(self.manifests).items():
            name, spec = workload.removeprefix("jmabus-"), pod["spec"]
            first, *others = spec["containers"]
            owner = [self.manifests.get((kind, workload)) for kind in ("Deployment", "StatefulSet")]
            count = next((each["spec"].get("replicas", 2) for each in owner if each), None)
            for replica in [name] if count is None else [f"{name}-{n}" for n in range(count)]:
                self._add_pod(replica, pod["metadata"]["labels"], spec, first)
            for container in others:
                self._add_pod(container["name"], {}, spec, container)

    def _add_pod(self, name, labels, spec, container):
        user, guard = spec["securityContext"], container["securityContext"]
        mounts = self._mount(name, spec, container)

        def make_box(image, ports, host_ports):
            return Box(
                image,
                self.network,
                [f"jmabus-{name}.{_PEERS}" if name.startswith("nats-") else name],
                ports,
                host_ports=host_ports,
                entrypoint=container["command"] + container.get("args", []),
                env=self.kubelet.env(f"jmabus-{name}", container),
                volumes=mounts,
                hostname=f"jmabus-{name}",
                user=f"{user['runAsUser']}:{user['runAsGroup']}",
                read_only=guard["readOnlyRootFilesystem"],
                cap_drop=guard["capabilities"]["drop"],
                security_opt=[] if guard["allowPrivilegeEscalation"] else ["no-new-privileges"],
                mem_limit=container["resources"]["limits"]["memory"].lower().removesuffix("i"),
            )

        self.pods[name] = Pod(name, labels, container, make_box)

    def _mount(self, name, spec, container):
        volumes = {volume["name"]: volume for volume in spec["volumes"]}
        mounts = []
        for mount in container["volumeMounts"]:
            volume = volumes.get(mount["name"], {})
            claim = volume.get("persistentVolumeClaim", {}).get("claimName")
            folder = self.folder / (claim or f"{name}/{mount['name']}")
            folder.mkdir(parents=True, exist_ok=True)
            folder.chmod(0o777)
            for file, text in self.kubelet.files(volume).items():
                (folder / file).write_text(text)
                (folder / file).chmod(0o644)
            mounts.append((folder, mount["mountPath"], "ro" if mount.get("readOnly") else "rw"))
        return mounts

    def _add_services(self):
        image = self.servers[0].image
        for (kind, name), manifest in self.manifests.items():
            if kind == "Service" and manifest["spec"].get("clusterIP") != "None":
                service = Service(manifest, self.pods.values(), image, self.network)
                self.services[name.removeprefix("jmabus-")] = service
        _each(lambda service: service.box.start(), self.services.values())

    def _repeat(self, job):
        while not self._closing.wait(0.1):
            job()

    def _check_watchers(self):
        for watcher in self._watchers:
            if watcher.done():
                watcher.result()

    def _remove_containers(self):
        """Each log is left in the folder, which pytest keeps for a test that failed."""

        def remove(item):
            name, each = item
            if each.box.status != "not_started":
                (self.folder / f"{name}.log").write_text(each.box.log)
            each.box.stop()

        _each(remove, [*self.pods.items(), *self.services.items()])


def _each(action, items):
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(action, items))
