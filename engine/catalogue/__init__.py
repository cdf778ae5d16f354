"""What is declared once: the analyses, their settings, fields and outputs, and how values are shown.

This package needs only the standard library, so QGIS can list the algorithms before anything is installed.
"""
