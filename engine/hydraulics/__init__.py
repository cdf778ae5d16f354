"""The EPANET binding, outages, and running many scenarios."""
