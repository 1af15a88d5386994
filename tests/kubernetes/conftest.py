import itertools

import pytest

from tests.kubernetes.control_plane import ControlPlane
from tests.kubernetes.node import Node
from tests.kubernetes.release import Release

_NUMBERS = itertools.count()


@pytest.fixture(scope="session")
def plane(tmp_path_factory):
    with ControlPlane(tmp_path_factory.mktemp("control-plane")) as plane:
        yield plane


@pytest.fixture(scope="session")
def node(plane):
    with Node(plane.api) as node:
        yield node


@pytest.fixture
def release(plane, node, tmp_path):
    return Release(plane, node, tmp_path, f"jmabus-{next(_NUMBERS)}")
