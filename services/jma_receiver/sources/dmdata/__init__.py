"""The paid WebSocket service of dmdata.jp, API v2: the one source of early warnings."""
