"""HTML, charts and CSV."""
