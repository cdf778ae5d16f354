"""The EPANET binding, and reading and writing its input files."""
