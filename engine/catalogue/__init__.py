"""The declarations of the analyses, of their settings, fields and outputs, and of how values are shown.

This package needs only the standard library, so QGIS can list the algorithms before anything is installed.
"""
