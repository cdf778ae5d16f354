"""Life in QGIS: the provider, the menu and the set-up of dependencies."""
