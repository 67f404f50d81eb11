"""The trip sheet and the speed look-ups, made from a route and a train."""
