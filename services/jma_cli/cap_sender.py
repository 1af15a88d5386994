"""The setting that `api` and `render` share."""

import click

from jma_cli.options import Decorator, setting


def cap_sender_option(default: str) -> Decorator:
    return setting(
        "--cap-sender",
        callback=_checked,
        help="Your own name as the sender of CAP messages, such as alerts@example.org. "
        f"Without it: {default}.",
    )


def _checked(_: object, __: object, name: str | None) -> str | None:
    if not name:
        return None
    # Here, so that printing a telegram as text loads none of CAP.
    from jma_render.cap.message import check_sender

    try:
        return check_sender(name)
    except ValueError as error:
        raise click.BadParameter(str(error)) from error
