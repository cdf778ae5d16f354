"""The version of this release. A test checks that metadata.txt has the same number."""

VERSION = "0.3.0"
