"""The portal's address, and what follows from it. An https address means a TLS proxy in front."""

from urllib.parse import urlsplit

from portal.settings import environment

_public = environment.url(
    "HIGHBALL_URL", schemes=("http", "https"), example="https://timetable.example.com"
) or urlsplit("http://localhost:8000")

# For links that leave the portal, in mail, webhooks and print. It has no closing slash.
PUBLIC_URL = f"{_public.scheme}://{_public.netloc}"
PUBLIC_HOST = f"[{_public.hostname}]" if _public.netloc.startswith("[") else str(_public.hostname)
BEHIND_TLS_PROXY = _public.scheme == "https"

ALLOWED_HOSTS = [
    "localhost",
    "127.0.0.1",
    "[::1]",
    PUBLIC_HOST,
    *environment.listed("HIGHBALL_ALLOWED_HOSTS"),
]

# A view that needs another policy sets the header itself.
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "font-src 'self'; connect-src 'self'; worker-src 'self'; manifest-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

if BEHIND_TLS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = _public.netloc
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
