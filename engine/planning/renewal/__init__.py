"""The renewal plan: which pipes to renew in which year."""
