"""Nodal supply reliability, hydraulic importance and the decomposition of a network (Deuerlein et al. 2009)."""
