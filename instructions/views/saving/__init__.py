"""What a device saves beside pages: a tour's addresses, milepost answers, and text to search."""
