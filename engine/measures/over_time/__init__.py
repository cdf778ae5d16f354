"""Every outage followed through time: one table, from which risk, customer minutes, FDV and the plan all come."""
