"""The Network value, its demands and rates, and the doors to it: build, prepare, check, complete."""
