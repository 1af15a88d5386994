"""The chart, as Helm's own engine renders it."""

import re
from pathlib import Path

import helm_python
import yaml

ROOT = Path(__file__).parents[2]
CHART = ROOT / "deploy/helm/jmabus"
NAMESPACE = "alerts"


def printed(heading, language="sh"):
    """The first such block under a heading of docs/deploying.md."""
    section = (ROOT / "docs/deploying.md").read_text().partition(f"# {heading}\n")[2]
    return re.search(rf"```{language}\n(.*?)```", section, re.DOTALL)[1]


def render_files(values=None, name="jmabus"):
    with helm_python.Chart.load(CHART) as chart:
        return chart.render(values or {}, name=name, namespace=NAMESPACE)


def render(values=None, name="jmabus"):
    """The manifests by kind and name."""
    manifests = [
        manifest
        for path, text in render_files(values, name).items()
        if path.endswith(".yaml")
        for manifest in yaml.load_all(text, yaml.CSafeLoader)
        if manifest
    ]
    by_name = {(each["kind"], each["metadata"]["name"]): each for each in manifests}
    assert len(by_name) == len(manifests), "two manifests share a name"
    return by_name


def pods(manifests):
    """Each workload's pod template, and each bare pod, by name."""
    return {
        name: manifest if kind == "Pod" else manifest["spec"]["template"]
        for (kind, name), manifest in manifests.items()
        if kind in ("Deployment", "StatefulSet", "Pod")
    }
