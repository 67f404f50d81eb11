"""What one entry can say, and the plain values that it is made of."""
