"""JMA's own errors: the start of a file's name, and the problems that it is expected to give."""

from importlib import import_module
from pkgutil import iter_modules

KNOWN_FAULTS = {
    name: problems
    for module in iter_modules(__path__)
    for name, problems in import_module(f"{__name__}.{module.name}").FAULTS.items()
}
