"""What the benchmark adds to Highball's own site: the generator, and two references."""
