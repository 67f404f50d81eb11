"""Pages that ask about a train: the trip sheet, and the speed at a milepost."""
