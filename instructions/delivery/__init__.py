"""Sends webhooks to other systems and e-mail to crews, from one queue in Postgres."""
