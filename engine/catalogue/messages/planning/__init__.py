"""The messages of the decisions."""
