"""HPI, HRI and ORI under random demand (Gargano and Pianese 2000)."""
