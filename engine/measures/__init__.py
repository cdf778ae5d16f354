"""The measures of reliability: NSR and importance; FDV, FDD and FDQ; HRI and ORI; risk; and surfaces."""
