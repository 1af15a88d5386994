"""Passwords through upgrades, rotations, rollbacks and a second install."""

TEAMS = {"sirens": {"consumers": ["alarm"]}}
PASSWORD = "JMABUS_NATS_PASSWORD"
GENERATED = {
    "nats": {"existingSecret": "jmabus-nats-users"},
    "sources": {"push": {"existingSecret": "jmabus-push"}},
    "teams": {"sirens": TEAMS["sirens"] | {"existingSecret": "jmabus-team-sirens"}},
}


def test_servers_and_clients_agree_after_a_rotation_and_after_its_rollback(release):
    release.install(teams=TEAMS)
    before = release.secrets()
    release.follow("Rotate the passwords")
    after = release.secrets()
    users = "jmabus-nats-users"
    assert [user for user in before[users] if before[users][user] == after[users][user]] == [
        "route"
    ], "servers with two route passwords would not find each other"
    assert after["jmabus-push"] != before["jmabus-push"]
    assert after["jmabus-team-sirens"][PASSWORD] != before["jmabus-team-sirens"][PASSWORD]
    release.assert_all_agree()
    release.follow("Roll back")
    release.assert_all_agree()


def test_naming_the_generated_secrets_as_existing_keeps_them(release):
    release.install(teams=TEAMS)
    before = release.secrets()
    release.upgrade(**GENERATED)
    assert release.secrets() == before
    release.follow("Roll back")
    assert release.secrets() == before


def test_a_teams_own_secret_replaces_its_old_password_and_a_change_to_it_restarts_nats(release):
    release.install(teams=TEAMS)
    release.kubectl(f"create secret generic own --from-literal={PASSWORD}=first")
    release.upgrade(teams={"sirens": TEAMS["sirens"] | {"existingSecret": "own"}})
    assert PASSWORD not in release.secrets()["jmabus-team-sirens"]
    release.kubectl(f"""patch secret own -p '{{"stringData": {{"{PASSWORD}": "second"}}}}'""")
    release.upgrade()
    held = [env.get("SECRET_team_sirens") for env in release.settled_pods().values()]
    assert list(filter(None, held)) == ["second"] * 3


def test_an_edit_of_the_webhooks_restarts_the_notifier_alone(release):
    release.install()
    release.kubectl("create secret generic hooks --from-literal=webhooks.toml=a")
    release.upgrade(notifier={"enabled": True, "existingSecret": "hooks"})
    release.assert_all_agree()
    before = release.settled_pods()
    release.kubectl("""patch secret hooks -p '{"stringData": {"webhooks.toml": "b"}}'""")
    release.upgrade()
    new = [env for uid, env in release.settled_pods().items() if uid not in before]
    assert [env["JMABUS_NATS_USER"] for env in new] == ["notifier"] * 2


def test_volumes_and_secrets_outlive_an_uninstall_together_and_go_together(release):
    release.install(teams=TEAMS)
    secrets, claims = release.secrets(), release.claims()
    assert len(claims) == 4
    release.follow("Uninstall")
    assert (release.secrets(), release.claims()) == (secrets, claims)
    release.reinstall()
    assert (release.secrets(), release.claims()) == (secrets, claims)
    release.assert_all_agree()
    release.follow("Uninstall")
    release.follow("Remove the data too")
    assert (release.secrets(), release.claims()) == ({}, {})
