"""One break: the valves to close, who is off, and what follows through the repair."""
