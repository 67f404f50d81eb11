"""Parts of the briefing: its slow orders, the last trip, and the count on every page."""
