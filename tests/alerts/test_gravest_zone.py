"""No alert is milder for the country than for one of its places, or a filter would hide it."""

from tests.alerts.support import VIEWS, World
from tests.support import corpus
from tests.support.seismic import early_warning


def test_an_early_warning_is_as_grave_as_its_gravest_region():
    world = World(
        early_warning({"210": "5+"}, warned=["210"]),
        early_warning({"210": "6-"}, sent="2024-07-01T03:00:05Z"),
    )
    assert world.brief("宮古市") == [("eew", "emergency", "named")]
    assert world.brief(min_severity="emergency") == [("eew", "emergency", "named")]


def test_so_is_every_alert_of_the_samples():
    for file in corpus.paths("official/*"):
        event = corpus.decode_file(file)
        for view in VIEWS:
            for partition, ledger in view.split(event).items():
                states = view.entries(partition, ledger).values()
                for alert in (alert for state in states for alert in state.as_alerts()):
                    ranks = [zone.severity.rank for zone in alert.zones]
                    assert alert.severity.rank >= max(ranks, default=0), (file.name, alert.id)
