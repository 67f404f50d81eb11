"""The REST API: its framework, its schema, who may call it from a browser, and how often."""

from typing import Any

from portal.settings import environment

RATE_LIMIT = environment.switch("HIGHBALL_RATE_LIMIT", default=True)
# For one address at one worker. A crew room, or a whole railroad behind a gateway, shares one.
API_REQUESTS_A_MINUTE = 6000
API_MOST_BYTES = 10 * 2**20

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_SCHEMA_CLASS": "instructions.api.openapi.auto_schema.ViewSchema",
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "instructions.api.auth.BearerAuthentication",
        "instructions.api.auth.ReadOnlySessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["instructions.api.auth.WritesNeedToken"],
    "DEFAULT_THROTTLE_CLASSES": ["instructions.api.auth.AddressThrottle"],
    "EXCEPTION_HANDLER": "instructions.api.problems.exception_handler",
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    # The portal's middleware has already put the client's own address in REMOTE_ADDR.
    "NUM_PROXIES": 0,
}

_TAGS = ("railroads", "subdivisions", "speeds", "bulletins", "feed", "rules")
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Highball",
    "DESCRIPTION": (
        "What governs this train, on this track, at this moment, and who said so. Mileposts are "
        "strings; distances and speeds are numbers. Public railroads are read without a token. "
        "An error never means that there are no restrictions."
    ),
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "POSTPROCESSING_HOOKS": ["instructions.api.openapi.auto_schema.add_components"],
    "SORT_OPERATION_PARAMETERS": False,
    "TAGS": [{"name": name} for name in _TAGS],
}

CORS_ALLOWED_ORIGINS = environment.listed("HIGHBALL_CORS_ORIGINS")
# With no origin allowed, the middleware is spared reading every request's headers.
CORS_URLS_REGEX = r"^/api/" if CORS_ALLOWED_ORIGINS else r"^$"
CORS_ALLOW_HEADERS = [
    "Authorization", "Content-Type", "Idempotency-Key", "If-Match", "If-None-Match", "X-Request-ID"
]  # fmt: skip
CORS_EXPOSE_HEADERS = ["ETag", "Idempotent-Replayed", "Location", "Retry-After", "X-Request-ID"]
