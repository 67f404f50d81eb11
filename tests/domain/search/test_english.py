"""The word list is read from the library's file, so these check it against the library itself."""

import pytest
from spellchecker import SpellChecker

from instructions.domain.search.english import is_obscure, times_heard
from instructions.domain.search.typos import is_misspelled, likely_meanings


def test_every_word_has_the_librarys_count():
    listed = SpellChecker().word_frequency.dictionary
    plain = {word: count for word, count in listed.items() if word.isascii() and word.isalpha()}
    assert len(plain) > 100_000
    assert {word: times_heard(word) for word in plain} == plain


@pytest.mark.parametrize("word", ["", "swich", "鉄道", "went=", "\ud800"], ids=range(5))
def test_anything_else_has_none(word):
    assert times_heard(word) == 0


def test_only_a_word_that_is_hardly_ever_heard_is_obscure():
    assert [is_obscure(word) for word in ("detecter", "detector", "swich")] == [True, False, False]


def test_a_short_form_is_not_a_misspelling():
    assert [is_misspelled(word) for word in ("tpob", "psgr", "swich")] == [False, False, True]


@pytest.mark.parametrize(
    ("typed", "meant", "likely"),
    [
        ("trak", "track", True),
        ("yrad", "yard", True),
        ("signsl", "signal", True),
        ("signel", "signal", True),
        ("foamer", "former", False),
        ("gcor", "goor", False),
    ],
)
def test_a_wrong_letter_must_be_one_that_people_type(typed, meant, likely):
    assert (meant in likely_meanings(typed)) is likely
