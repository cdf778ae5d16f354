"""The `Network`, its demands and rates, and the functions that build, prepare, check and complete it."""
