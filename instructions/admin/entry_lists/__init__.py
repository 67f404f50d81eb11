"""Read-only lists of the stations, restrictions and rules in force, across subdivisions."""
