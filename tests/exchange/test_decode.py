import pytest

from instructions.exchange.decoding import UnreadableError, decode

TEXT = "Montréal \u2013 Lévis\t12.5\nSecond line\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_with_or_without_a_mark(encoding, mark):
    assert decode((mark + TEXT).encode(encoding)) == TEXT


def test_windows_1252_is_preferred():
    assert decode(TEXT.encode("cp1252")) == TEXT


def test_another_code_page():
    text = "Станция отправления и станция назначения указаны в расписании поездов.\n"
    assert decode(text.encode("cp1251")) == text


@pytest.mark.parametrize("ending", ["\r\n", "\r", "\r\r\n", "\u2028"])
def test_line_endings(ending):
    assert decode(TEXT.replace("\n", ending).encode()) == TEXT


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"),
        (bytes(100), "binary"),
        (b"\xff\xfea\x00b", "damaged"),
        ("é é\n".encode() + b"\xe9 ", "line 2"),
        (b"\xeb " + "Lévis".encode(), "line 1"),
    ],
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(UnreadableError, match=cause):
        decode(content)
