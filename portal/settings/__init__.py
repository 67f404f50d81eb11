"""Highball's settings. docs/operations.md lists the environment variables that change them."""

from pathlib import Path

import django_stubs_ext
from django.utils.functional import SimpleLazyObject

from portal import data_dir
from portal.settings import database, environment
from portal.settings.accounts import *  # noqa: F403
from portal.settings.api import *  # noqa: F403
from portal.settings.mail import *  # noqa: F403
from portal.settings.security import *  # noqa: F403
from portal.settings.webhooks import *  # noqa: F403

# Lets annotations such as ModelAdmin[Bulletin] stand at run time.
django_stubs_ext.monkeypatch()

# A wheel carries templates, static files and samples inside the package; a checkout, at its root.
_package = Path(__file__).resolve().parent.parent
BASE_DIR = _package / "bundled" if (_package / "bundled").is_dir() else _package.parent
SAMPLES_DIR = BASE_DIR / "fixtures"
DATA_DIR = data_dir.locate()

DEBUG = environment.switch("HIGHBALL_DEBUG", default=False)
# Lazy, so that merely reading the settings writes nothing.
SECRET_KEY = environment.secret("HIGHBALL_SECRET_KEY") or SimpleLazyObject(
    lambda: data_dir.secret_key(DATA_DIR)
)

DATABASES = {"default": database.configure(environment.text("DATABASE_URL"), DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "portal",
    "instructions",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "corsheaders",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "pgtrigger",
    "rest_framework",
]

MIDDLEWARE = [
    "portal.logs.RequestLogMiddleware",
    "portal.middleware.CompressionMiddleware",
    "portal.middleware.ContentSecurityPolicyMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "corsheaders.middleware.CorsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "portal.outage.OutageMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "instructions.views.template_backend.CrewTemplates",
        "NAME": "django",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

# A table of stations, or a restriction with many conditions, has more than Django's 1,000.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

STATIC_URL = "/static/"
STATICFILES_DIRS = list(BASE_DIR.glob("static"))
WHITENOISE_USE_FINDERS = True  # served from where they lie, with no collectstatic step
WHITENOISE_MIMETYPES = {".webmanifest": "application/manifest+json"}

LANGUAGE_CODE = "en-us"
USE_I18N = False
TIME_ZONE = "UTC"  # each railroad has its own
USE_TZ = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": "portal.logs.LineFormatter"}},
    "handlers": {
        "stdout": {
            "class": "logging.StreamHandler",
            "stream": "ext://sys.stdout",
            "formatter": "line",
        },
    },
    "root": {"handlers": ["stdout"], "level": "WARNING"},
    "loggers": {
        "portal": {"level": "INFO"},
        "instructions": {"level": "INFO"},
        "django": {"handlers": [], "level": "WARNING"},
        # Each request has its line already; this one adds the traceback of a failure.
        "django.request": {"level": "ERROR"},
        # It quotes the name typed at a failed sign-in, which is often a password.
        "axes": {"level": "ERROR"},
        # Its retries would repeat what the failed request has logged.
        "psycopg.pool": {"level": "ERROR"},
        # Their warnings about a document's fonts mean nothing to whoever imports it.
        "pdfminer": {"level": "ERROR"},
    },
}
