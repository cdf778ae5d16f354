"""Reading layers, writing new ones, and writing results back to the input layers."""
