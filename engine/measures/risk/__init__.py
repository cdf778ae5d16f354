"""Risk and minutes without water, from the outages of all components."""
