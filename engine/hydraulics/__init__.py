"""EPANET as our solver: its model, steady solves, runs through time, and the baseline run."""
