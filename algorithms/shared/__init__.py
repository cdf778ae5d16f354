"""What the algorithms share: parameters, layers in, fields out, styling."""
