"""Weather warnings, rivers, landslides and weather bulletins."""
