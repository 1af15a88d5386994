"""What a kubelet makes of a pod's manifest: its containers' variables and files."""

import base64
import re


def secret_data(manifest):
    encoded = manifest.get("data") or {}
    decoded = {key: base64.b64decode(value).decode() for key, value in encoded.items()}
    return decoded | (manifest.get("stringData") or {})


def login_from(env):
    """Arguments for `jmacore.connect`."""
    return {
        "url": env["JMABUS_NATS_URL"],
        "user": env["JMABUS_NATS_USER"],
        "password": env.get("JMABUS_NATS_PASSWORD"),
        "inbox_prefix": env["JMABUS_NATS_INBOX_PREFIX"],
        "ca_file": env.get("JMABUS_NATS_CA"),
    }


class Kubelet:
    """`secrets` are those that the values name as existing."""

    def __init__(self, manifests, secrets=None):
        self._manifests = manifests
        self.secrets = (secrets or {}) | {
            name: secret_data(manifest)
            for (kind, name), manifest in manifests.items()
            if kind == "Secret"
        }

    def files(self, volume):
        if "configMap" in volume:
            return self._manifests["ConfigMap", volume["configMap"]["name"]]["data"]
        if secret := volume.get("secret"):
            data = self.secrets[secret["secretName"]]
            return {item["path"]: data[item["key"]] for item in secret.get("items", [])} or data
        return {}

    def env(self, pod_name, container):
        """In order, with $(NAME) taken from those before."""
        env = {}
        for source in container.get("envFrom", []):
            env |= self.secrets[source["secretRef"]["name"]]
        for variable in container["env"]:
            match variable:
                case {"value": value}:
                    value = re.sub(r"\$\((\w+)\)", lambda found: env[found[1]], value)
                case {"valueFrom": {"secretKeyRef": {"name": secret, "key": key}}}:
                    value = self.secrets[secret][key]
                case {"valueFrom": {"fieldRef": {"fieldPath": "metadata.name"}}}:
                    value = pod_name
                case _:
                    raise AssertionError(variable)
            env[variable["name"]] = value
        return env
