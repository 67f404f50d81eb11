"""The track chart: where its labels go, and its SVG."""
