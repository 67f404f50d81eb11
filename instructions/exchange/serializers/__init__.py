"""Writes entries, bulletins and speeds as JSON, for the API, exports and webhooks."""
