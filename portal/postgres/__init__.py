"""The database backend (`base`), and the Postgres that runs when no other is named."""
