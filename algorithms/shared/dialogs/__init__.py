"""Declaring parameters, and reading back what the user gave."""
