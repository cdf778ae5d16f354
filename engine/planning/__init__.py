"""The decisions: break rates, renewal, the budget outlook and new valves."""
