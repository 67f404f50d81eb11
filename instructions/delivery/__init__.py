"""Telling others: webhooks to systems and e-mail to crews, from one queue in Postgres."""
