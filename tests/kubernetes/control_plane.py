"""etcd, an API server and a controller manager on loopback. There is no node, and no pod runs."""

import contextlib
import json
import os
import secrets
import ssl
import subprocess

import httpx
import trustme

from tests.deploy.traffic import LOOPBACK
from tests.support.waiting import free_port, wait_for

_CONTROLLERS = (
    *("deployment", "replicaset", "statefulset", "disruption", "horizontalpodautoscaling"),
    *("namespace", "serviceaccount", "garbagecollector"),
    *("persistentvolume-binder", "pvc-protection"),
)


class ControlPlane:
    """`env` is all that kubectl and helm get, so they can reach no other cluster."""

    def __init__(self, folder):
        self._folder = folder
        self._processes = contextlib.ExitStack()
        self._port = free_port()
        self._token = secrets.token_hex(16)
        self._url = f"https://{LOOPBACK}:{self._port}"
        self.env = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "KUBECONFIG": str(folder / "kubeconfig"),
        }
        self._write_credentials()
        self.api = httpx.Client(
            base_url=self._url,
            headers={"Authorization": f"Bearer {self._token}"},
            verify=ssl.create_default_context(cafile=folder / "ca.crt"),
            trust_env=False,
            timeout=60,
        )

    def __enter__(self):
        try:
            self._start_api_server(self._start_etcd())
            self._start(
                "kube-controller-manager",
                "--kubeconfig=kubeconfig",
                "--secure-port=0",
                "--leader-elect=false",
                "--kube-api-qps=200",
                "--kube-api-burst=400",
                f"--controllers={','.join(_CONTROLLERS)}",
            )
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.api.close()
        self._processes.close()

    def _start(self, *command):
        with (self._folder / f"{command[0]}.log").open("wb") as log:
            process = subprocess.Popen(
                command, cwd=self._folder, env=self.env, stdout=log, stderr=log
            )
        self._processes.enter_context(process)
        self._processes.callback(process.kill)
        return process

    def _start_etcd(self):
        clients, peers = (f"http://{LOOPBACK}:{free_port()}" for _ in range(2))
        self._start(
            "etcd",
            "--data-dir=etcd",
            f"--listen-client-urls={clients}",
            f"--advertise-client-urls={clients}",
            f"--listen-peer-urls={peers}",
            f"--initial-advertise-peer-urls={peers}",
            f"--initial-cluster=default={peers}",
        )
        return clients

    def _start_api_server(self, etcd):
        process = self._start(
            "kube-apiserver",
            f"--etcd-servers={etcd}",
            f"--bind-address={LOOPBACK}",
            f"--advertise-address={LOOPBACK}",
            f"--secure-port={self._port}",
            "--endpoint-reconciler-type=none",
            "--tls-cert-file=tls.crt",
            "--tls-private-key-file=tls.key",
            "--token-auth-file=tokens.csv",
            "--authorization-mode=RBAC",
            f"--service-account-issuer={self._url}",
            "--service-account-key-file=tls.key",
            "--service-account-signing-key-file=tls.key",
            "--service-cluster-ip-range=10.96.0.0/16",
        )

        def is_ready():
            assert process.poll() is None, (self._folder / "kube-apiserver.log").read_text()
            with contextlib.suppress(httpx.TransportError):
                return self.api.get("/readyz").is_success

        wait_for(is_ready, "the API server", 180)

    def _write_credentials(self):
        authority, folder = trustme.CA(), self._folder
        certificate = authority.issue_cert(LOOPBACK)
        authority.cert_pem.write_to_path(folder / "ca.crt")
        certificate.cert_chain_pems[0].write_to_path(folder / "tls.crt")
        certificate.private_key_pem.write_to_path(folder / "tls.key")
        (folder / "tokens.csv").write_text(f"{self._token},admin,admin,system:masters\n")
        cluster = {"server": self._url, "certificate-authority": "ca.crt"}
        config = {
            "clusters": [{"name": "test", "cluster": cluster}],
            "users": [{"name": "test", "user": {"token": self._token}}],
            "contexts": [{"name": "test", "context": {"cluster": "test", "user": "test"}}],
            "current-context": "test",
        }
        (folder / "kubeconfig").touch(0o600)
        (folder / "kubeconfig").write_text(json.dumps(config))
