"""The REST API: its framework, its schema, who may call it from a browser, and how often."""

from typing import Any

from portal.settings import environment

RATE_LIMIT = environment.switch("HIGHBALL_RATE_LIMIT", default=True)

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_SCHEMA_CLASS": "instructions.api.schema.ViewSchema",
    # `instructions.api.base` knows the caller, in the same query that finds the railroad.
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    # The portal's middleware has already put the client's own address in REMOTE_ADDR.
    "NUM_PROXIES": 0,
}

SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Highball",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "POSTPROCESSING_HOOKS": ["instructions.api.schema.add_components"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "REDOC_DIST": "SIDECAR",
}

CORS_URLS_REGEX = r"^/api/"
CORS_ALLOWED_ORIGINS = environment.listed("HIGHBALL_CORS_ORIGINS")
