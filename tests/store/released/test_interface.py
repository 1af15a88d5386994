"""Every public name, parameter and flag of the first release is still there."""

import json

import pytest

from tests.store.released.release import HERE, python

pytestmark = pytest.mark.slow


def breaks(old, new):
    """Why a call that fitted the old parameters may not fit the new."""
    positional = [[name for name, kind, _ in each if "POSITIONAL" in kind] for each in (old, new)]
    if positional[1][: len(positional[0])] != positional[0]:
        yield f"its positional parameters were {positional[0]}, and are {positional[1]}"
    before, now = ({name: required for name, _, required in each} for each in (old, new))
    yield from (f"{name} is gone" for name in before.keys() - now.keys())
    for name, kind, required in new:
        if required and not kind.startswith("VAR_") and not before.get(name):
            yield f"{name} is now required"


def test_a_changed_signature_is_noticed():
    first, second = ["a", "POSITIONAL_OR_KEYWORD", True], ["b", "KEYWORD_ONLY", False]
    assert list(breaks([first], [first, second])) == []
    assert list(breaks([first, second], [first])) == ["b is gone"]
    assert list(breaks([], [first])) == ["a is now required"]


def test_no_name_parameter_or_flag_is_gone(release):
    script = HERE / "list_interface.py"
    old, new = json.loads(release.run(script, "own")), json.loads(python(script, "imported"))
    assert {"jmacore.bus.client:Client.events()", "jmabus dead retry --archive"} <= old.keys()

    faults = [f"{name} is gone" for name in old if name not in new]
    faults += [
        f"{name}: {fault}"
        for name, parameters in old.items()
        if parameters is not None and name in new
        for fault in breaks(parameters, new[name])
    ]
    assert not faults, "\n".join(sorted(faults))


def test_either_charts_gate_starts_on_the_other_releases_image(release):
    """A pod that restarts during an upgrade or a rollback finds the other release's script."""
    script = "deploy/helm/jmabus/files/scripts/gate.py"
    assert "--nats-url" in python(release.folder / script, "--help")
    assert "--nats-url" in release.run(HERE.parents[2] / script, "--help")
