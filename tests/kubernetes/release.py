"""A release in a namespace of its own, driven by the commands that docs/deploying.md prints."""

import json
import re
import subprocess

import yaml

from tests.deploy.chart import ROOT, printed
from tests.deploy.kubelet import secret_data
from tests.support.waiting import wait_for


class Release:
    def __init__(self, plane, node, folder, namespace):
        self.namespace = namespace
        self.values = yaml.safe_load(printed("Kubernetes", "yaml"))
        self._plane, self._node, self._folder = plane, node, folder
        self.use_chart_of(ROOT)

    def use_chart_of(self, tree):
        (self._folder / "deploy").unlink(missing_ok=True)
        (self._folder / "deploy").symlink_to(tree / "deploy")

    def shell(self, script, *, fails=False):
        """`helm test` is left out, since its pod would have to run."""
        (self._folder / "my-values.yaml").write_text(yaml.safe_dump(self.values))
        script = re.sub(r"(?m)^helm -n jmabus test .*", "", script)
        script = re.sub(r"(-n|namespace) jmabus\b", rf"\1 {self.namespace}", script)
        done = subprocess.run(
            ["timeout", "180", "bash", "-euo", "pipefail", "-c", script],
            cwd=self._folder,
            env=self._plane.env,
            capture_output=True,
            text=True,
            check=False,
        )
        assert bool(done.returncode) == fails, done.stdout + done.stderr
        assert "Warning:" not in done.stderr
        return done.stderr if fails else done.stdout

    def follow(self, heading, **options):
        return self.shell(printed(heading), **options)

    def install(self, **values):
        self.values |= values
        self.follow("Kubernetes")

    def reinstall(self):
        self.shell(re.search(r"(?m)^helm .* install .*", printed("Kubernetes"))[0])

    def upgrade(self, *, fails=False, **values):
        self.values |= values
        return self.follow("Upgrade", fails=fails)

    def kubectl(self, arguments):
        return self.shell(f"kubectl -n jmabus {arguments}")

    def get(self, what):
        return json.loads(self.kubectl(f"get {what} -o json"))

    def revisions(self):
        history = json.loads(self.shell("helm -n jmabus history jmabus -o json"))
        return [each["status"] for each in history]

    def secrets(self):
        listed = self.get("secrets --field-selector type=Opaque")["items"]
        return {each["metadata"]["name"]: secret_data(each) for each in listed}

    def claims(self):
        """Each one's identity and size."""
        return {
            each["metadata"]["name"]: (
                each["metadata"]["uid"],
                each["spec"]["resources"]["requests"]["storage"],
            )
            for each in self.get("pvc")["items"]
        }

    def pods(self, component=None):
        query = {"labelSelector": f"app.kubernetes.io/component={component}"} if component else {}
        listed = self._plane.api.get(f"/api/v1/namespaces/{self.namespace}/pods", params=query)
        return listed.raise_for_status().json()["items"]

    def settled_pods(self):
        """Once every rollout has ended: what each pod started with, by its uid."""
        self.kubectl("rollout status deployment,statefulset --timeout=120s")

        def started():
            known = self._node.started_with
            uids = [pod["metadata"]["uid"] for pod in self.pods()]
            return all(uid in known for uid in uids) and {uid: known[uid] for uid in uids}

        return wait_for(started, "each pod to start")

    def assert_all_agree(self):
        """Every server and client holds the passwords that the Secrets hold now."""
        secrets, pods = self.secrets(), self.settled_pods().values()
        users = secrets["jmabus-nats-users"]
        teams = {
            name.removeprefix("jmabus-").replace("-", "_"): data["JMABUS_NATS_PASSWORD"]
            for name, data in secrets.items()
            if name.startswith("jmabus-team-") and data.get("JMABUS_NATS_PASSWORD")
        }
        servers = [env for env in pods if "POD_NAME" in env]
        assert len(servers) == 3
        for env in servers:
            assert {user: env[f"SECRET_{user}"] for user in users | teams} == users | teams
        for env in (env for env in pods if env not in servers):
            assert env["JMABUS_NATS_PASSWORD"] == users[env["JMABUS_NATS_USER"]]
            if token := env.get("JMABUS_PUSH_TOKEN"):
                assert token == secrets["jmabus-push"]["JMABUS_PUSH_TOKEN"]

    def evict(self, pod):
        name = pod["metadata"]["name"]
        eviction = {"apiVersion": "policy/v1", "kind": "Eviction", "metadata": {"name": name}}
        path = f"/api/v1/namespaces/{self.namespace}/pods/{name}/eviction"
        return self._plane.api.post(path, json=eviction).status_code
