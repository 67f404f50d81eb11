"""The XML inside an xlsx or ods file, read as a stream, so that memory follows the cells."""

import zipfile
from typing import NoReturn
from xml.parsers import expat

from instructions.exchange.decoding import UnreadableError, open_zip

from ..grids import MAX_UNPACKED_BYTES, MEGABYTE

Attributes = dict[str, str]


def open_package(content: bytes) -> zipfile.ZipFile:
    return open_zip(content, MAX_UNPACKED_BYTES)


class XmlPartReader:
    """Reads one XML member. Elements are named without their prefixes."""

    def __init__(self) -> None:
        self.text: list[str] = []
        self.listening = False

    def start(self, element: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def end(self, element: str) -> None:
        """Only some parts need to know."""

    def take_text(self) -> str:
        text = "".join(self.text)
        self.text.clear()
        return text

    def read(self, package: zipfile.ZipFile, member: str) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler = lambda name, given: self.start(name.rpartition(":")[2], given)
        parser.EndElementHandler = lambda name: self.end(name.rpartition(":")[2])
        parser.CharacterDataHandler = self._hear
        with package.open(member) as stream:
            while chunk := stream.read(MEGABYTE):
                parser.Parse(chunk)
        parser.Parse(b"", True)

    def _hear(self, text: str) -> None:
        if self.listening:
            self.text.append(text)


def _refuse_doctype(*declaration: object) -> NoReturn:
    raise UnreadableError("the file declares XML entities, which no spreadsheet needs")
