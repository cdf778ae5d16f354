"""The cheapest works that cut the minutes without water."""
