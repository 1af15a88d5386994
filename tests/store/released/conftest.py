import pytest

from tests.store.released.release import Release


@pytest.fixture(scope="package")
def release(tmp_path_factory):
    return Release(tmp_path_factory.mktemp("release"))
