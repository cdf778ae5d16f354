"""Layers in, out and back."""
