"""The text of every message, by topic. `declaring.py` explains how a text is written."""
