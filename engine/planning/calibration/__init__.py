"""Calibration: fit the assumptions to a log of interruptions, and compare our figures with the recorded ones."""
