"""GIS layers: their schemas, values as people type them, and how their features join."""
