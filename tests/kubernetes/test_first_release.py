"""Upgrading a release that the first chart installed."""

import subprocess

import pytest

from tests.deploy.chart import ROOT
from tests.kubernetes.test_secrets import GENERATED, PASSWORD, TEAMS

FIRST_RELEASE = "d6a3015"


@pytest.fixture
def old(release, tmp_path_factory):
    tree = tmp_path_factory.mktemp("first-release")
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE, "deploy"], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=tree, check=True)
    release.use_chart_of(tree)
    release.install(teams=TEAMS)
    release.use_chart_of(ROOT)
    return release


def test_secrets_and_volumes_last_through_the_upgrade_its_rollback_and_an_uninstall(old):
    before = old.secrets(), old.claims()
    for step in ("Upgrade", "Roll back", "Upgrade"):
        old.follow(step)
        assert (old.secrets(), old.claims()) == before, step
        old.assert_all_agree()
    old.follow("Uninstall")
    assert (old.secrets(), old.claims()) == before


def test_its_secrets_can_be_named_as_existing_in_the_same_upgrade(old):
    before = old.secrets()
    for _ in range(2):
        old.upgrade(**GENERATED)
        assert old.secrets() == before


def test_a_team_that_gets_its_own_secret_loses_the_password_of_the_first_chart(old):
    old.kubectl(f"create secret generic own --from-literal={PASSWORD}=own")
    for _ in range(2):
        old.upgrade(teams={"sirens": TEAMS["sirens"] | {"existingSecret": "own"}})
        assert not old.secrets()["jmabus-team-sirens"].get(PASSWORD)
