"""Reading rule numbers and references."""

import pytest

from instructions.domain.text.rule_numbers import plain_number
from instructions.domain.text.rule_references import references


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Under Rule 104(d), stop.", [("104(d)", "")]),
        ("see rule 83 (b) and Rule 10-I.", [("83 (b)", ""), ("10-I", "")]),
        ("Rule 31.8.2 (helpers) and Rule D-83.", [("31.8.2", ""), ("D-83", "")]),
        ("Rules 251 to 254, 10 mph", [("251", ""), ("254", "")]),
        ("Obey Rule 93 and 2 others. Rule G applies.", [("93", ""), ("G", "")]),
        ("See AT&SF Rule 281 through Rule 292.", [("281", "AT&SF"), ("292", "AT&SF")]),
        ("Rule 1 and Rule 2 of the Joint Code (1967)", [("1", "Joint Code"), ("2", "Joint Code")]),
        ("under the Uniform Code's Rule 93", [("93", "Uniform Code")]),
        ("Rule 93 in the Uniform Code. Stop.", [("93", "Uniform Code")]),
        ("Rule 93 on the Quarry Branch", [("93", "")]),
        ("Follow the division's Rule 705.", [("705", "")]),
        ("Item 24 of Third Subdivision. Rule 93", [("24", "Third Subdivision"), ("93", "")]),
        ("under system Item 13", [("13", "system")]),
        ("As a rule I stop. The rule a crew knows. Overrule 5.", []),
    ],
)
def test_references_are_found_with_the_name_of_their_book(text, found):
    assert [(each.number, each.of) for each in references(text)] == found


def test_a_number_has_one_spelling_and_two_numbers_have_two():
    assert {plain_number(each) for each in ("104(d)", "104-D", "Rule 104 (D)", "104d")} == {"104d"}
    assert plain_number("SI-07") == plain_number("si 7")
    assert len({plain_number(each) for each in ("6.21", "62.1", "621", "6.2.1")}) == 4
