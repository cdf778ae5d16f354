"""Reading a layer's attributes: its schema, its field names, and values as people type them."""
