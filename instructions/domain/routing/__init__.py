"""The network of a railroad's lines, and the routes through it."""
