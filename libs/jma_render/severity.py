"""JMA's colors for a terminal, by severity."""

_STYLES: dict[str | None, str] = {
    "advisory": "#000000 on #f2e700",
    "warning": "bold #ffffff on #ff2800",
    "unknown": "bold #ffffff on #5f6b7a",
    "danger": "bold #ffffff on #aa00aa",
    # JMA's black would vanish on a dark terminal.
    "emergency": "bold reverse",
}


def style_of(severity: str | None) -> str | None:
    """As a `rich` style. `information` has none."""
    return _STYLES.get(severity)
