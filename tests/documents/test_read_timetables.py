"""Made-up timetables in the layouts that railroads use, each read in every form."""

from pathlib import Path

import pytest
import yaml

from . import forms
from .reading import read, typed

LAYOUTS = Path(__file__).parent / "layouts"
EXPECTED = yaml.safe_load((LAYOUTS / "expected.yaml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("form", forms.FORMS, ids=lambda form: form.__name__)
@pytest.mark.parametrize("layout", EXPECTED)
def test_layout(layout, form):
    found = typed(read(form((LAYOUTS / f"{layout}.txt").read_text(encoding="utf-8"))))
    for kind, expected in EXPECTED[layout].items():
        assert sorted(found[kind]) == sorted(expected)
