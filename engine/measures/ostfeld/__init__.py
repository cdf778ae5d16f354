"""FDV, FDD and FDQ from simulated days (Ostfeld et al. 2002)."""
