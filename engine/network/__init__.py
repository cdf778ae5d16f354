"""The Network value, failure rates, and building one from frames, EPANET files and WNTR."""
