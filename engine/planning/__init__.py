"""Break rates, renewal, and comparing results."""
