"""The assumptions of a run: from its preset, from an assumptions file, and from the call itself."""
