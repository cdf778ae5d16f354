"""Reachability, connectivity and sufficient supply (Wagner et al. 1988)."""
