import secrets
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import BaseCommand
from django.db import connection
from django.utils import timezone

from instructions.exchange.samples import load_samples

USERNAME = "superintendent"
_LOCK = 0x5A3F1E5  # any number: servers that start together load the samples once


class Command(BaseCommand):
    help = "Load the sample railroads that are not there yet, and make the first superintendent."

    def handle(self, *args: str, **options: Any) -> None:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
            try:
                for edition in load_samples(settings.SAMPLES_DIR, timezone.now()):
                    self._say(f"Loaded the sample {edition.railroad}")
                self._make_superintendent()
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_LOCK])

    def _make_superintendent(self) -> None:
        # On a portal that has people, a demo must not add one who may do anything.
        if User.objects.exists():
            return
        password = secrets.token_urlsafe(12)
        User.objects.create_superuser(USERNAME, password=password)
        self._say(f"Sign in as {USERNAME} with the password {password} (shown only this once)")

    def _say(self, message: str) -> None:
        self.stdout.write(message)
        self.stdout.flush()
