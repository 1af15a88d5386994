import pytest

import jmacore


@pytest.fixture
async def client(bus, nats_url):
    async with jmacore.connect(nats_url) as connected:
        yield connected
