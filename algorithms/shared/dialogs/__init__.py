"""The dialogs: how parameters are declared and shown, and how their values are read."""
