import pytest

from tests.containers.engine import build_image


def pytest_collection_modifyitems(items):
    """The first test also waits for the image, and for its containers."""
    for item in items:
        if item.nodeid.startswith("tests/containers/"):
            item.add_marker(pytest.mark.timeout(900))


@pytest.fixture(scope="session")
def image():
    return build_image()
