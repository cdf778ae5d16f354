"""Building a network from GIS layers: how their features join, and what each becomes."""
