"""The alert rules under promtool, their runbook, and the dashboard's queries."""

import re

import yaml

from tests.deploy.chart import NAMESPACE, ROOT, render
from tests.deploy.monitoring import ALERTS, ALERTS_FILE, QUERIES
from tests.deploy.tools import run_tool

CASES = ROOT / "tests/deploy/alert_cases.yaml"


def test_the_rules_fire_when_they_should():
    assert f"{len(ALERTS)} rules found" in run_tool("promtool", "check", "rules", ALERTS_FILE)
    assert "SUCCESS" in run_tool("promtool", "test", "rules", CASES)


def test_each_alert_is_seen_both_firing_and_silent():
    cases = [
        (check["alertname"], bool(check.get("exp_alerts")))
        for case in yaml.safe_load(CASES.read_text())["tests"]
        for check in case["alert_rule_test"]
    ]
    assert set(cases) == {(alert["alert"], firing) for alert in ALERTS for firing in (True, False)}


def test_each_alert_links_to_its_runbook_entry():
    entries = re.findall(r"^### (Jmabus\w+)$", (ROOT / "docs/runbook.md").read_text(), re.MULTILINE)
    assert sorted(entries) == sorted(alert["alert"] for alert in ALERTS)
    for alert in ALERTS:
        assert alert["annotations"]["runbook_url"] == f"docs/runbook.md#{alert['alert'].lower()}"


def test_the_charts_rules_see_their_own_release_alone(tmp_path):
    values = {"monitoring": {"prometheusRule": {"enabled": True, "runbookUrl": "/wiki/runbook"}}}
    spec = render(values, "east")["PrometheusRule", "east-jmabus-alerts"]["spec"]
    rules = [rule for group in spec["groups"] for rule in group["rules"]]
    assert len(rules) == len(ALERTS)
    for rule in rules:
        scoped = rule["expr"].count(f'{{job="east-jmabus",namespace="{NAMESPACE}"')
        assert scoped == len(re.findall(r"\b(jmabus_\w+|up)\b", rule["expr"])) > 0
        assert rule["labels"]["namespace"] == NAMESPACE
        assert rule["annotations"]["runbook_url"].startswith("/wiki/runbook#jmabus")
    (tmp_path / "rules.yaml").write_text(yaml.safe_dump(spec))
    run_tool("promtool", "check", "rules", tmp_path / "rules.yaml")


def test_the_dashboards_queries_parse(tmp_path):
    rules = [
        {"record": f"panel_{number}", "expr": query.replace("$__rate_interval", "1m")}
        for number, query in enumerate(QUERIES)
    ]
    (tmp_path / "rules.yaml").write_text(
        yaml.safe_dump({"groups": [{"name": "a", "rules": rules}]})
    )
    assert f"{len(rules)} rules found" in run_tool(
        "promtool", "check", "rules", tmp_path / "rules.yaml"
    )
