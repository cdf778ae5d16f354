"""Fire flow: what each hydrant can give, and how often a break takes that away."""
