"""Fitting break rates to a utility's records."""
