import re

import requests
from django.conf import settings

from tests.support import api, ledger


def examples(page, language):
    text = (settings.BASE_DIR / "docs" / page).read_text()
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_the_manuals_examples_run(live_server, transactional_db, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")  # no proxy stands between a test and its own server
    ledger.publish(examples("bulletin-file.md", "yaml")[0])
    names = {"PORTAL": live_server.url, "TOKEN": api.secret_for("Geometry car", "publish")}
    for example in examples("api.md", "python"):
        exec(example, names)
    assert isinstance(names["api"], requests.Session)
    assert names["published"]["publication"]["by"] == "Geometry car (system)"
