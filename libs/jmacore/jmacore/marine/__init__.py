"""Marine warnings, forecasts and tides."""
