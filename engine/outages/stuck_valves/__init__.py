"""The wider shut-offs that stuck valves cause, and their impacts."""
