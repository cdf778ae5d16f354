"""The pictures of a shut-off, and the sheet for its crew."""
