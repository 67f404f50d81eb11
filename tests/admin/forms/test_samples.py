"""The forms hold all that the samples say."""

import pytest
from django.contrib.auth.models import User
from django.forms import MultiWidget
from django.utils import timezone
from django.utils.datastructures import MultiValueDict

from instructions.admin.forms.base import FormContext
from instructions.admin.forms.entries import EntryForm
from instructions.admin.forms.layouts import LAYOUTS, Rows
from instructions.domain.entry.contents import KINDS
from instructions.domain.entry.times import Moment
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import find_head
from instructions.models import Bulletin, Scope
from tests.support.screens import desk

SAMPLES = ("up", "ucor", "tpw", "sp", "bn")
pytestmark = pytest.mark.usefixtures("samples", "db")


@pytest.fixture
def root():
    return User.objects.create_superuser("root")


def entries():
    now = timezone.now()
    for scope in Scope.objects.select_related("railroad"):
        head = find_head(scope.railroad.slug, scope.scope_name)
        timetable = in_force.timetable_or_empty(head, Moment(now))
        yield from ((scope, timetable, e) for e in timetable.entries if e.scope == head.scope)


def typed(form):
    """What its boxes hold. Rendering them all would take minutes."""
    for field in form:
        widget, value = field.field.widget, field.value()
        if isinstance(widget, MultiWidget):
            parts = enumerate(widget.decompress(value))
            yield from ((f"{field.html_name}_{n}", ["" if p is None else str(p)]) for n, p in parts)
        elif isinstance(value, list):
            yield field.html_name, value
        elif value is not None and not (value is False and widget.input_type == "checkbox"):
            yield field.html_name, [str(value).replace("\n", "\r\n")]


def test_saving_any_entry_untouched_changes_nothing(root):
    arounds, count = {}, 0
    for scope, timetable, entry in entries():
        around = arounds.setdefault(scope, FormContext(scope.railroad, timetable, root, None))
        options = {"layout": LAYOUTS[entry.content.kind], "around": around}
        opened = EntryForm(original=entry.content, **options)
        forms = [
            opened,
            *(f for rows in opened.lists.values() for f in (rows.management_form, *rows)),
        ]
        posted = MultiValueDict(dict(pair for form in forms for pair in typed(form)))
        saved = EntryForm(posted, original=entry.content, **options)
        assert saved.is_valid(), (entry.key, saved.errors)
        assert saved.content == entry.content
        assert not saved.changed_data, entry.key
        count += 1
    assert count > 1000


def test_the_pages_themselves_change_nothing(root):
    """Through real pages: enough entries to use every field that any sample does."""
    uses = {
        (scope.pk, e.content.kind, e.key): {
            (e.content.kind, *p) for p in paths(e.content.written())
        }
        for scope, _, e in entries()
    }
    while untried := {page: fields for page, fields in uses.items() if fields}:
        page = max(untried, key=lambda page: len(untried[page]))
        assert "Nothing was changed" in desk(root, "change", *page).send().text, page
        uses = {other: fields - untried[page] for other, fields in untried.items()}
    assert not Bulletin.objects.filter(publication=None).exists()


def paths(written, above=()):
    if isinstance(written, list):
        yield from (path for item in written for path in paths(item, above))
    elif isinstance(written, dict) and above not in (("legend",), ("equipment",), ("lines",)):
        yield from (path for name, v in written.items() for path in paths(v, (*above, name)))
    else:
        yield above


@pytest.mark.parametrize("kind", ["run", "station", "restriction"])
@pytest.mark.parametrize("slug", ["modoc", "alice", "third"])
def test_saving_a_table_untouched_changes_nothing(root, slug, kind):
    table = desk(root, "table", Scope.objects.get(slug=slug).pk, kind)
    assert "Nothing was changed" in table.send().text


@pytest.mark.parametrize("kind", KINDS)
def test_every_field_of_every_kind_has_a_box(kind):
    layout = LAYOUTS[kind]
    boxes = {*layout.fields, *(part.name for part in layout.parts if isinstance(part, Rows))}
    if "start" in boxes:
        boxes |= {"mp", "station", "from_mp", "to_mp", "from_station", "to_station"}
    assert set(KINDS[kind].__dataclass_fields__) - {"kind"} <= boxes


def test_the_checks_find_modocs_faults(root):
    found = desk(root, "checks", place=Scope.objects.get(slug="modoc").pk).text
    assert "printed as 18.7 miles, but the mileposts give 11.8" in found
    assert "215.9 miles, but the mileposts give 106.7" in found
    assert "is not a station" not in found  # Wendel and the others are recorded as beyond the line
