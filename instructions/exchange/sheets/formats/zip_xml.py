"""Reads the XML inside an xlsx or ods file as a stream, so that only the cells take memory."""

import zipfile
from typing import NoReturn
from xml.parsers import expat

from instructions.exchange.decoding import UnreadableError, open_zip

from ..grids import MAX_UNPACKED_BYTES, MEGABYTE

Attributes = dict[str, str]


def open_package(content: bytes) -> zipfile.ZipFile:
    return open_zip(content, MAX_UNPACKED_BYTES)


def unprefixed(attributes: Attributes) -> Attributes:
    return {name.rpartition(":")[2]: value for name, value in attributes.items()}


class XmlPartReader:
    """Reads one XML member. Elements are named without their prefixes."""

    def __init__(self) -> None:
        self.text: list[str] = []
        self.listening = False

    def start(self, element: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def end(self, element: str) -> None:
        """Handle the end of an element. By default this does nothing."""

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
        parser.CharacterDataHandler = self._collect_text
        with package.open(member) as stream:
            while chunk := stream.read(MEGABYTE):
                parser.Parse(chunk)
        parser.Parse(b"", True)

    def _collect_text(self, text: str) -> None:
        if self.listening:
            self.text.append(text)


def _refuse_doctype(*declaration: object) -> NoReturn:
    raise UnreadableError("the file declares XML entities, which no spreadsheet needs")
