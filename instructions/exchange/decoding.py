"""Opens a user's file within its size limits, and turns its bytes into text."""

import codecs
import io
import re
from zipfile import ZipFile

from charset_normalizer import from_bytes

MEGABYTE = 1024 * 1024
MAX_BYTES = 25 * MEGABYTE
# How files of each format begin.
ZIP, OLD_OFFICE, PDF, RTF = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-", b"{\\rtf"

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_CODE_PAGES = [
    "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp850", "mac_roman",
    "cp932", "cp936", "cp949", "cp950",
]  # fmt: skip
_SAMPLE = 65_536
_LINE_ENDING = re.compile("\r\r\n|\r\n|[\r\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
# What other alphabets look like in Windows-1252: runs of accents, or a sign inside a word.
_MISREAD = re.compile("[À-ÖØ-öø-ÿ]{4}|[A-Za-z][£¥³¹¿¯¾][a-z]")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")


class UnreadableError(ValueError):
    """A file that cannot be read at all. The message names the cause, in a user's words."""


def check_size(content: bytes) -> None:
    if len(content) > MAX_BYTES:
        raise UnreadableError(f"the file is larger than {MAX_BYTES // MEGABYTE} MB: split it")


def open_zip(content: bytes, max_unpacked: int) -> ZipFile:
    package = ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in package.infolist()) > max_unpacked:
        raise UnreadableError(f"the file unpacks to more than {max_unpacked // MEGABYTE} MB")
    return package


def decode(content: bytes) -> str:
    """Decode a file as text, without a byte-order mark, and with every line ending a newline."""
    text = _text(content).replace("\ufeff", "").rstrip("\x1a")
    if "\x00" in text or len(_CONTROL.findall(text, 0, _SAMPLE)) > 2 + len(text[:_SAMPLE]) // 100:
        raise UnreadableError("this is a binary file, not text")
    if not text.strip():
        raise UnreadableError("the file is empty")
    return _LINE_ENDING.sub("\n", text)


def _text(content: bytes) -> str:
    marked = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    encoding = marked or _wide_encoding(content[:_SAMPLE])
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise UnreadableError(
                f"the file is marked as {marked.upper()} but is damaged at byte {error.start:,}"
            ) from None
        if b"\x00" in content:
            raise UnreadableError("this is a binary file, not text") from None
        if _is_partly_utf8(content, error.start):
            line = content.count(b"\n", 0, error.start) + 1
            raise UnreadableError(
                f"the file is UTF-8 until line {line:,} and then is not: save it again as UTF-8"
            ) from None
    return _from_code_page(content)


def _is_partly_utf8(content: bytes, first_fault: int) -> bool:
    """Whether a file has valid UTF-8 letters, which a code page would silently garble."""
    faults = content.decode(errors="replace").count("\ufffd")
    before = len(_UTF8_LETTER.findall(content, 0, first_fault))
    return before > 1 or len(_UTF8_LETTER.findall(content)) >= faults


def _wide_encoding(sample: bytes) -> str | None:
    """Detect unmarked UTF-16 or UTF-32 by where the zero bytes of Latin text fall."""
    if len(sample) < 4 or b"\x00" not in sample:
        return None
    zeros = [sample[place::4].count(0) / len(sample[place::4]) for place in range(4)]
    if min(zeros[2:]) > 0.9 and zeros[0] < 0.1:
        return "utf-32-le"
    if min(zeros[:2]) > 0.9 and zeros[3] < 0.1:
        return "utf-32-be"
    even, odd = (zeros[0] + zeros[2]) / 2, (zeros[1] + zeros[3]) / 2
    if max(even, odd) > 0.2 and min(even, odd) < max(even, odd) / 5:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _from_code_page(content: bytes) -> str:
    western = content.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _MISREAD.search(western):
        return western
    if best := from_bytes(content, cp_isolation=["cp1252", *_OTHER_CODE_PAGES]).best():
        return str(best)
    if "\ufffd" not in western:
        return western
    raise UnreadableError("this is a binary file, or text in an unknown encoding: save it as UTF-8")
