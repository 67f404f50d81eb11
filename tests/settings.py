"""The real settings, with a throw-away data folder for each test process."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from portal.settings import *  # noqa: F403
from portal.settings import DATABASES

DATA_DIR = Path(tempfile.mkdtemp(prefix="highball-test-")).resolve()
atexit.register(shutil.rmtree, DATA_DIR, ignore_errors=True)

if DATABASES["default"]["EMBEDDED"]:
    DATABASES["default"]["EMBEDDED"] = {"folder": DATA_DIR, "durable": False}
# Several runs may share one external server.
DATABASES["default"]["TEST"] = {"NAME": f"test_highball_{os.getpid()}"}

SECRET_KEY = "for tests only"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client would list all the static files first.
WHITENOISE_AUTOREFRESH = True
