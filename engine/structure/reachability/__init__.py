"""Reachability: the dynamic programme that gives it exactly, and sampling where a network is too wide for that."""
