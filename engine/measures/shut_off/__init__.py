"""One pipe's shut-off: the valves to close, who is off, and what happens until the repair."""
