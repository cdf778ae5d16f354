"""Outages: how one is described, how it is followed through time, and what it takes from each junction."""
