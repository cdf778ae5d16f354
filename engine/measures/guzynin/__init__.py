"""Minimal cuts and paths, and the bounds that they give (Guzynin and Guzynin)."""
