"""The feeds and dmdata, set to follow their stand-ins at a test's pace."""

from jma_receiver.sources.dmdata.settings import DmdataSettings
from jma_receiver.sources.dmdata.source import DmdataSource
from jma_receiver.sources.feeds.settings import FeedSettings
from jma_receiver.sources.feeds.source import FeedSource
from tests.sources.harness import running
from tests.standins.dmdata import KEY
from tests.support.waiting import until

SEISMIC = {"quake", "tsunami", "volcano"}


def feeds(bus, jma, **changed):
    settings = FeedSettings(**{"url": jma.url, "interval": 0.1, "rate": 1000, **changed})
    return running(bus, lambda own: FeedSource(own, settings))


async def polled_again(jma, name, times=2):
    before = len(jma.asked(jma.path(name)))
    await until(lambda: len(jma.asked(jma.path(name))) >= before + times, f"polls of {name}")


def settings_for(server, **changed):
    quick = {"key": KEY, "url": server.url, "retry_seconds": 0.01, "rate": 1000}
    return DmdataSettings(**quick | changed)


def receiver(bus, server, **changed):
    return running(bus, lambda own: DmdataSource(own, settings_for(server, **changed)))


async def reconnected(server, before):
    await until(lambda: [s for s in server.live() if s.id != before.id], "a new socket")
