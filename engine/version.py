"""The release. metadata.txt carries the same number, and a test holds them together."""

VERSION = "0.3.0"
