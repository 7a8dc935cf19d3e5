"""Graph files. ``read`` picks the format; each of the other modules parses some of them."""
