"""Steady solves with each unit closed in turn, and the linear model that predicts most of them."""
