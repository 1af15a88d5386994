import pytest

from jma_cli.contract import files


@pytest.fixture(scope="session")
def documents():
    """Shared between tests: copy before changing."""
    return files.documents()
