"""What Excel's three formats share: number formats, day numbers, errors and the package's links."""

import posixpath
import re
from typing import TypeVar
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from engine.numerics.arrays import Floats
from engine.reading import limits
from engine.reading.workbook import Cell, Kind

Serial = TypeVar("Serial", float, Floats)
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_BUILT_IN_DATES = {*range(14, 18), 22, *range(27, 32), 34, 35, 36, *range(50, 59)}
_BUILT_IN_TIMES = {*range(18, 22), 32, 33, 45, 46, 47}


def format_kind(number: int, code: str | None) -> Kind:
    """Whether a number format shows a date, a duration or a number."""
    if not code:
        built_in = Kind.DURATION if number in _BUILT_IN_TIMES else Kind.NUMBER
        return Kind.DATE if number in _BUILT_IN_DATES else built_in
    if re.search(r"\[(h+|m+|s+)\]", code, re.I):
        return Kind.DURATION
    bare = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm', "", code.lower()).split(";")[0]
    if re.search(r"[#?]|(?<![.0])0", bare):
        return Kind.NUMBER
    if re.fullmatch(r"\W*dd?\W*h[hms0\W]*", bare):
        return Kind.DURATION  # days with no month, then hours
    if re.search("[dy]|mmm", bare):
        return Kind.DATE
    return Kind.DURATION if re.search("[hms]", bare) else Kind.NUMBER


def number_cell(value: float, kind: Kind, from_1904: bool) -> Cell:
    if kind == Kind.DATE:
        return kind, days_since_1970(value, from_1904)
    return value if kind == Kind.NUMBER else (kind, value)


def days_since_1970(serial: Serial, from_1904: bool) -> Serial:
    # Excel counts a 29 February 1900 that never was.
    return serial - (24107 if from_1904 else 25569 - (serial < 60))


def error_cell(code: int) -> Cell:
    return Kind.ERROR, ERRORS.get(code, "#ERROR")


class Package:
    """A zipped workbook. Writers differ in the case and slashes of their parts' names."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.parts = {i.filename.replace("\\", "/").lower().lstrip("/"): i for i in archive.infolist()}

    def read(self, part: str) -> bytes:
        limits.check_bytes(self.parts[part].file_size, limits.MOST_PART_BYTES, "one of its parts unpacks to")
        return self.archive.read(self.parts[part])

    def xml(self, part: str) -> Element:
        return fromstring(self.read(part))

    def links(self, part: str) -> dict[str, str]:
        """The parts that one part points to, both by id and by type."""
        folder, name = posixpath.split(part)
        found = {}
        for link in self.xml(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = link.get("Target", "").replace("\\", "/").lower()
            target = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
            if target in self.parts:
                found[link.get("Id", "")] = found[link.get("Type", "").rpartition("/")[2]] = target
        return found
