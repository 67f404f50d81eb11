import pytest

from instructions.domain.entry.mileposts import MILE, Milepost, PlaceError, miles
from tests.support.values import span, timetable_of


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("12.5", "12.5"),
        ("12", "12.0"),
        (".25", "0.25"),
        ("10.50", "10.50"),
        ("MP 458.3", "458.3"),
        ("mp458.3", "458.3"),
        ("M.P. 7.1", "7.1"),
        ("cv 111.9", "CV 111.9"),
        ("MP CV111.9", "CV 111.9"),
        ("MP -0.4", "-0.4"),
        ("CV-1.5", "CV 1.5"),
        ("CV -1.5", "CV -1.5"),
        ("345.2x", "345.2X"),
        ("MP 91+2673", "91+2673"),
        ("91 + 2673 ft", "91+2673"),
    ],
)
def test_a_milepost_is_read_as_people_write_it(written, shown):
    assert str(Milepost.parse(written)) == shown


@pytest.mark.parametrize(
    "written", ["", "x", "1,5", "1.2.3", "MP-4", "--4", "1e3", "NaN", True, "9+5280"]
)
def test_what_is_no_milepost_is_refused(written):
    with pytest.raises(PlaceError):
        Milepost.parse(written)


def test_feet_and_decimals_are_both_exact():
    assert Milepost.parse("10+2640") == Milepost.parse("10.5") == Milepost.parse("10.50")
    assert Milepost.parse("91+2673") == Milepost.parse("91.50625")
    assert Milepost.parse("10.5X") != Milepost.parse("10.5")


def line_of(*runs, stations=()):
    return timetable_of(mileposts=runs, stations=stations).line()


def miles_to(line, mp):
    return miles(line.position(Milepost.parse(mp)))


def test_an_equation_that_skips_removes_its_gap():
    line = line_of(span("20.0", "15.3"), span("14.4", "10.0"))

    assert miles_to(line, "15.3") == miles_to(line, "14.4") == 4.7
    assert miles(line.length) == 9.1
    with pytest.raises(PlaceError, match=r"MP 15.0 does not exist: .* MP 15.3 = MP 14.4"):
        miles_to(line, "15.0")


def test_a_suffix_or_prefix_tells_repeated_numbers_apart():
    line = line_of(span(0, "32.2"), span(30, 50, suffix="X"), span(31, 20, prefix="CV"))

    assert [miles_to(line, mp) for mp in ("31", "31X", "CV 30")] == [31, 33.2, 53.2]
    assert str(line.milepost(33 * MILE)) == "30.8X"
    with pytest.raises(PlaceError, match=r"MP 40\.0 is not on the main line"):
        miles_to(line, "40")


def test_a_line_may_begin_before_mp_0():
    line = line_of(span("-1.5", 10))

    assert (miles_to(line, "0"), str(line.milepost(MILE))) == (1.5, "-0.5")


def test_a_branch_has_mileposts_of_its_own():
    timetable = timetable_of(mileposts=[span(0, 10), span(100, 105, line="quarry")])

    assert miles_to(timetable.line("quarry"), "102") == 2
    assert timetable.length_miles == 10
    with pytest.raises(PlaceError, match="for a branch, give the line: quarry"):
        timetable.position(timetable.line(), Milepost.parse("102"))


def test_a_station_without_a_milepost_keeps_its_place_in_the_list():
    stations = [
        {"name": "A", "mp": "9"},
        {"name": "B"},
        {"name": "C", "mp": "4"},
        {"name": "D", "mp": "0"},
    ]
    stops = line_of(span(9, 0), stations=stations).stops

    assert [(stop.name, stop.miles_to_next) for stop in stops] == [
        ("A", None), ("B", None), ("C", 4), ("D", None),
    ]  # fmt: skip


def test_a_place_is_named_from_the_nearest_station():
    line = line_of(span(0, 10), stations=[{"name": "A", "mp": "0"}, {"name": "B", "mp": "10"}])

    assert [line.describe(at * MILE) for at in (0, 1, 7)] == [
        "at A", "1.0 mile west of A", "3.0 miles east of B",
    ]  # fmt: skip
