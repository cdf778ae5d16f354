"""Graph methods: decomposition, reachability, cuts, capacity and valve segments."""
