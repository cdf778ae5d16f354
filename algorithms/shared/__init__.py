"""What the algorithms share: their base, one run, and the rooms for dialogs, layers and maps."""
