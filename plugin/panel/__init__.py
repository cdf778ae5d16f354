"""The dock and its map tools. These are views only: every figure comes from the engine."""
