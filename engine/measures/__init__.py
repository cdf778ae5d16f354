"""NSR and importance; FDV, FDD and FDQ; HRI and ORI; risk; surfaces."""
