"""The alert rules and the dashboard's queries."""

import json
import re

import yaml

from tests.deploy.chart import CHART

ALERTS_FILE = CHART / "files/alerts.yaml"
ALERTS = [
    rule for group in yaml.safe_load(ALERTS_FILE.read_text())["groups"] for rule in group["rules"]
]
DASHBOARD = json.loads((CHART / "files/dashboard.json").read_text())
QUERIES = [target["expr"] for panel in DASHBOARD["panels"] for target in panel.get("targets", [])]

_FROM_SCRAPING = {"job", "component"}


def selectors():
    """Each metric that is named, with the labels that its expression filters or groups it by."""
    for expression in (*QUERIES, *(alert["expr"] for alert in ALERTS)):
        grouped = re.findall(r"\w+", " ".join(re.findall(r"\bby \((.*?)\)", expression)))
        for metric, matchers in re.findall(r"(\w+)\{(.*?)\}", expression):
            yield metric, {*grouped, *re.findall(r"(\w+)[=!]", matchers)} - _FROM_SCRAPING
