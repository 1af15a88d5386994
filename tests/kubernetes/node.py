"""Stands in for a node and its storage: claims get volumes, and pods are reported ready.

So `helm --wait` returns, and the real controllers roll the pods. Nothing is run or mounted.
"""

import threading
from concurrent.futures import ThreadPoolExecutor

from tests.deploy.kubelet import Kubelet

_MERGE = {"Content-Type": "application/merge-patch+json"}
_CLASS = {
    "metadata": {
        "name": "standard",
        "annotations": {"storageclass.kubernetes.io/is-default-class": "true"},
    },
    "provisioner": "example.com/none",
    "allowVolumeExpansion": True,
}


class Node:
    def __init__(self, api):
        self.started_with = {}
        """By a pod's uid, its first container's variables as they were when it started."""
        self._api = api
        self._closing = threading.Event()
        self._thread = ThreadPoolExecutor(1)

    def __enter__(self):
        self._api.post("/apis/storage.k8s.io/v1/storageclasses", json=_CLASS).raise_for_status()
        self._running = self._thread.submit(self._run)
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._running.result()

    def report(self, pod, *, ready):
        path = "/api/v1/namespaces/{namespace}/pods/{name}/status".format(**pod["metadata"])
        condition = {"type": "Ready", "status": str(ready)}
        patch = {
            "metadata": {"uid": pod["metadata"]["uid"]},
            "status": {"phase": "Running", "conditions": [condition]},
        }
        self._api.patch(path, json=patch, headers=_MERGE)

    def _items(self, path, selector=""):
        listed = self._api.get(f"/api/v1/{path}", params={"fieldSelector": selector})
        return listed.raise_for_status().json()["items"]

    def _run(self):
        while not self._closing.wait(0.3):
            if pending := self._items("pods", "status.phase=Pending"):
                secrets = self._items("secrets", "type=Opaque")
                for pod in pending:
                    self._start(pod, secrets)

    def _start(self, pod, secrets):
        metadata = pod["metadata"]
        own = {
            ("Secret", each["metadata"]["name"]): each
            for each in secrets
            if each["metadata"]["namespace"] == metadata["namespace"]
        }
        try:
            env = Kubelet(own).env(metadata["name"], pod["spec"]["containers"][0])
        except KeyError:
            return  # As a kubelet does, it waits for the Secret.
        # Only now, as with the usual WaitForFirstConsumer.
        for volume in pod["spec"]["volumes"]:
            if name := volume.get("persistentVolumeClaim", {}).get("claimName"):
                path = f"/api/v1/namespaces/{metadata['namespace']}/persistentvolumeclaims/{name}"
                if (claim := self._api.get(path)).is_error:
                    return
                if claim.json()["status"]["phase"] == "Pending":
                    self._provide(claim.json())
                    return
        self.started_with[metadata["uid"]] = env
        self.report(pod, ready=True)

    def _provide(self, claim):
        metadata, spec = claim["metadata"], claim["spec"]
        volume = {
            "capacity": spec["resources"]["requests"],
            "accessModes": spec["accessModes"],
            "storageClassName": spec["storageClassName"],
            "claimRef": {key: metadata[key] for key in ("namespace", "name", "uid")},
            "csi": {"driver": "none.example.com", "volumeHandle": metadata["uid"]},
        }
        body = {"metadata": {"name": metadata["uid"]}, "spec": volume}
        self._api.post("/api/v1/persistentvolumes", json=body)
