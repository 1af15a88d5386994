import pytest

from tests.notifier.endpoints import Listener
from tests.notifier.stage import Office, staged


@pytest.fixture
async def stage(nats_url):
    async with staged(nats_url) as running:
        yield running


@pytest.fixture
async def listener():
    async with Listener() as listening:
        yield listening


@pytest.fixture
def jma():
    return Office()
