"""A file that somebody is importing, kept between its preview and its draft."""

import uuid

from django.conf import settings
from django.db import models

from .railroads import Railroad


class Upload(models.Model):
    """In the database, because the next request may reach another machine."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    railroad = models.ForeignKey(Railroad, models.CASCADE, related_name="+")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    at = models.DateTimeField()
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name
