"""Entries, bulletins and speeds as JSON, for the API, exports and webhooks."""
