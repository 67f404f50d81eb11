"""Outgoing mail, from HIGHBALL_SMTP_URL. Without it, SMTP_CONFIGURED is false and none is sent."""

from urllib.parse import unquote

from portal.settings import environment
from portal.settings.security import PUBLIC_HOST

_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_server = environment.url(
    "HIGHBALL_SMTP_URL", schemes=tuple(_PORTS), example="smtp+tls://USER:PASSWORD@HOST:587"
)

SMTP_CONFIGURED = _server is not None
DEFAULT_FROM_EMAIL = environment.text("HIGHBALL_MAIL_FROM", f"Highball <highball@{PUBLIC_HOST}>")
EMAIL_TIMEOUT = 10

if _server:
    EMAIL_HOST = _server.hostname
    EMAIL_PORT = _server.port or _PORTS[_server.scheme]
    EMAIL_HOST_USER = unquote(_server.username or "")
    EMAIL_HOST_PASSWORD = unquote(_server.password or "")
    EMAIL_USE_TLS = _server.scheme == "smtp+tls"
    EMAIL_USE_SSL = _server.scheme == "smtps"
else:
    EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
