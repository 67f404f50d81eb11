"""Hundreds of tests start from the same publications. Each is made once, and its rows copied."""

import re
from collections import defaultdict
from uuid import uuid4

from django.apps import apps
from django.db import connection, transaction

from instructions.models import Bulletin, Entry

_UUID = re.compile(rb"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_recorded = {}


def play(name, write):
    """Add the rows that `write()` adds. It is called the first time only."""
    if name not in _recorded:
        before = _rows()
        write()
        _recorded[name] = {
            table: b"".join(row for row in rows if row not in before[table])
            for table, rows in _rows().items()
        }
        return
    # Caches go by a publication's id, and no test may find another's answers there.
    fresh = defaultdict(lambda: str(uuid4()).encode())
    with transaction.atomic(), connection.cursor() as cursor:
        for table, rows in _recorded[name].items():
            if rows:
                with cursor.copy(f"COPY {table} FROM STDIN") as copy:
                    copy.write(_UUID.sub(lambda found: fresh[found[0]], rows))


def _rows():
    """Bulletins come last, since nothing can be added to a published one."""
    models = apps.get_app_config("instructions").get_models(include_auto_created=True)
    tables = {}
    with connection.cursor() as cursor:
        for model in sorted(models, key=lambda model: (model is Bulletin, model is Entry)):
            if not model._meta.proxy:
                with cursor.copy(f"COPY {model._meta.db_table} TO STDOUT") as copy:
                    tables[model._meta.db_table] = dict.fromkeys(map(bytes, copy))
    return tables
