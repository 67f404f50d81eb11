"""The calculation of the governing speed, at a point and along a route."""
