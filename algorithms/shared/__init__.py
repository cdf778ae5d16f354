"""The code that the algorithms share: their base class, one run, and the packages for dialogs, layers and maps."""
