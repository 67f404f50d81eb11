"""Backups that move between any two supported versions of Postgres, which pg_dump's do not."""
