"""`jmabus`, with ledgers kept past their horizon.

Most samples are years older than the newest, so their ledgers would be dropped, and two runs
would be equal only in having forgotten them.
"""

import contextlib
from unittest.mock import patch

from jma_cli.main import main
from jma_projector.registry import views_of
from jmacore.catalog import DOMAINS


@contextlib.contextmanager
def no_horizon():
    with contextlib.ExitStack() as stack:
        for view in views_of(DOMAINS):
            stack.enter_context(patch.object(type(view), "horizon", None))
        yield


if __name__ == "__main__":
    with no_horizon():
        main()
