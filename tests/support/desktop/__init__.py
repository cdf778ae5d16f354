"""Scripts that run inside the real QGIS desktop. tests/plugin/test_desktop.py starts them, and reads what they saw."""
