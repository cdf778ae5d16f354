"""Matching the pipes of a hydraulic model to those of an asset register."""
