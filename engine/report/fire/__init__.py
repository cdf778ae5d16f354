"""The summary and the sections of the fire flow report."""
