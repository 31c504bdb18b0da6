"""Reading .xlsx and .xlsm. Cells are matched by pattern, which is several times faster than an XML parser."""

import codecs
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache
from html import unescape
from typing import TypeVar

import numpy as np

from engine.numerics.arrays import Ints
from engine.progress import Progress
from engine.reading import limits
from engine.reading.formats.excel import Package, days_since_1970, format_kind, number_cell
from engine.reading.formats.formulas import result_of
from engine.reading.formats.plain_xml import UnusualXmlError, check_plain, rewritten
from engine.reading.workbook import EPOCH, Cell, Kind, Sheet, SheetBuilder, column_index

_CELL_OR_ROW = re.compile(
    r'<(?:c r="([A-Z]+)(\d+)"|(?:\w+:)?(c|row)(?=[\s/>]))([^>]*)>'
    r"(?:<v>([^<]+)</v></c>|(?<=/>)|(?(3)(?=\s*<(?:\w+:)?(?:c[\s/>]))|(?!))|\s*(?=</(?:\w+:)?row>)"
    r"|(.*?)</(?:\w+:)?c>)",
    re.S,
)
_PLAIN_CELL = re.compile(r'<c r="([A-Z]++)([0-9]++)"([^>]*+)><v>([^<]++)</v></c>')
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*["']([^"']*)""")
_VALUE = re.compile(r"<(?:\w+:)?v(?:\s[^>]*)?>([^<]*)<")
_FORMULA = re.compile(r"<(?:\w+:)?f(?:>([^<]*)|[\s/])")
_STRING = re.compile(r"<(?:\w+:)?si\s*(?:/>|>(.*?)</(?:\w+:)?si>)", re.S)
_TEXT = re.compile(r"<(?:\w+:)?t(?:\s[^>]*)?>([^<]*)")
_PHONETIC = re.compile(r"<(?:\w+:)?rPh\b.*?rPh>", re.S)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_MERGED = re.compile(r"""mergeCell\s+ref\s*=\s*["']([A-Z]+)(\d+):[A-Z]+(\d+)""")
_PLAIN, _UNCALCULATED = ("n", Kind.NUMBER), (Kind.UNCALCULATED, "=…")
Read = TypeVar("Read")


def read_xlsx(package: Package, main: str, progress: Progress) -> Iterator[Sheet]:
    book, links = package.xml(main), package.links(main)
    from_1904 = any(item.get("date1904") in ("1", "true") for item in book.iterfind("{*}workbookPr"))
    strings: list[str] = []
    if part := links.get("sharedStrings"):
        strings = _read_part(_strings, package, part, "si", progress)
    unsure = any(item.get("fullCalcOnLoad") in ("1", "true") for item in book.iterfind("{*}calcPr"))
    reader = _SheetReader(strings, _style_kinds(package, links.get("styles")), from_1904, unsure)
    for entry in book.iterfind("{*}sheets/{*}sheet"):
        if link := next((value for key, value in entry.items() if key.endswith("}id")), ""):
            cells = _read_part(reader.read, package, links[link], "row", progress)
            yield cells.sheet(entry.get("name", ""), entry.get("state", "visible") != "visible")


def _style_kinds(package: Package, part: str | None) -> dict[str, Kind]:
    if part is None:
        return {}
    styles = package.xml(part)
    codes = {item.get("numFmtId"): item.get("formatCode") for item in styles.iterfind("{*}numFmts/*")}
    used = (item.get("numFmtId", "0") for item in styles.iterfind("{*}cellXfs/*"))
    return {str(place): format_kind(int(number), codes.get(number)) for place, number in enumerate(used)}


def _read_part(
    read: Callable[[Iterator[str]], Read], package: Package, part: str, tag: str, progress: Progress
) -> Read:
    try:
        return read(_pieces(_as_written(_blocks(package, part, progress)), tag))
    except UnusualXmlError:
        return read(_pieces(rewritten(_blocks(package, part, progress)), tag))


def _blocks(package: Package, part: str, progress: Progress) -> Iterator[bytes]:
    size, step = package.parts[part].file_size, limits.MEGABYTE // 4
    with package.archive.open(package.parts[part]) as stream:
        while block := stream.read(step):
            progress(stream.tell() // step, size // step + 1, "Reading")
            yield block


def _as_written(blocks: Iterator[bytes]) -> Iterator[str]:
    decoder, last = None, ""
    for block in blocks:
        wide = block[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        decoder = decoder or codecs.getincrementaldecoder("utf-16" if wide else "utf-8")("replace")
        text = decoder.decode(block)
        check_plain(last + text)
        last = text[-1:]
        yield text


def _pieces(texts: Iterator[str], tag: str) -> Iterator[str]:
    """The part's text, cut only where `tag` closes."""
    up_to_close, held = re.compile(rf".*</(?:\w+:)?{tag}>", re.S), ""
    for text in texts:
        if whole := up_to_close.match(text):
            yield held + whole[0]
            held = text[whole.end() :]
        else:
            held += text
            limits.check_bytes(len(held), limits.MOST_PART_BYTES, "one row unpacks to over")
    if not re.search(r"(</[\w:]+>|/>)[\s\0]*$", held[-500:]) or (
        "sheetData>" not in held and re.search(r"<(\w+:)?c\s", held)
    ):
        raise ValueError("the part is cut short")
    yield held


def _strings(pieces: Iterator[str]) -> list[str]:
    strings: list[str] = []
    for piece in pieces:
        strings += map(_text, _STRING.findall(piece))
        limits.check_cells(len(strings))
    return strings


def _number(text: str) -> float | str:
    """Some writers put words where a number belongs."""
    try:
        return float(text)
    except ValueError:
        return unescape(text)


def _text(markup: str) -> str:
    runs = _TEXT.findall(_PHONETIC.sub("", markup) if "rPh" in markup else markup)
    text = unescape("".join(runs))
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


class _SheetReader:
    def __init__(self, strings: list[str], styles: dict[str, Kind], from_1904: bool, unsure: bool) -> None:
        self._unsure = unsure  # the writer asks Excel to work out every formula on opening
        self._strings = strings
        self._styles = styles
        self._from_1904 = from_1904
        self._converted: dict[tuple[str, Kind], dict[str, Cell]] = defaultdict(dict)

    def read(self, pieces: Iterator[str]) -> SheetBuilder:
        cells, row, column = SheetBuilder(), 0, -1
        index_of, type_of = cache(column_index), cache(self._type)
        lacking: dict[tuple[int, int], str] = {}  # the formulas without a result, by row and column
        zeros: dict[tuple[int, int], str] = {}  # and those whose result is 0
        calculated: set[int] = set()
        for piece in pieces:
            limits.check_cells(0, row, column)
            for letters, top, bottom in _MERGED.findall(piece) if "mergeCell" in piece else ():
                cells.merge(int(top), int(bottom), index_of(letters))
            if last := self._add_plain(piece, cells):
                row = last
                continue
            for letters, digits, tag, attributes, value, inner in _CELL_OR_ROW.findall(piece):
                if letters:
                    row, column = int(digits), index_of(letters)
                else:
                    row, column = _next_place(tag, attributes, row, column)
                if value and type_of(attributes) is None:
                    cells.add(row, column, _number(value))
                elif value or inner:
                    cells.add(row, column, cell := self._cell(type_of(attributes) or _PLAIN, value, inner))
                    if (self._unsure or cell is _UNCALCULATED) and (formula := _FORMULA.search(inner)):
                        if cell is _UNCALCULATED:
                            lacking[row, column] = formula[1] or ""
                        elif (result := _VALUE.search(inner)) and result[1] == "0":
                            zeros[row, column] = formula[1] or ""
                        else:
                            calculated.add(column)
        # Programs that cannot calculate write 0 for every result.
        lacking |= {place: formula for place, formula in zeros.items() if place[1] not in calculated}
        _work_out(lacking, cells)
        return cells

    def _add_plain(self, piece: str, cells: SheetBuilder) -> int:
        """The quick way, a column at a time. Returns the last row, or 0 unless every cell is plain."""
        parts = _PLAIN_CELL.split(piece)
        between, letters, digits, attributes, values = (parts[first::5] for first in range(5))
        if not letters or "c>" in "".join(between):
            return 0
        rows, width = np.fromstring(" ".join(digits), np.int64, sep=" "), len(set(letters))
        if all(
            each[width:] == each[:-width] for each in (letters, attributes)
        ):  # every row is like the first
            for first in range(width):
                self._add_run(
                    rows[first::width], letters[first], attributes[first], values[first::width], cells
                )
        else:
            alike = defaultdict(list)
            for at, key in enumerate(zip(letters, attributes, strict=True)):
                alike[key].append(at)
            for (column, style), own in alike.items():
                self._add_run(rows[own], column, style, [values[at] for at in own], cells)
        return int(rows[-1])

    def _add_run(
        self, rows: Ints, letters: str, attributes: str, values: list[str], cells: SheetBuilder
    ) -> None:
        """Cells of one column that have the same attributes."""
        stored, kind = both = self._type(attributes) or _PLAIN
        column = cells.for_run(column_index(letters), rows.size)
        if stored == "n":
            with suppress(ValueError):  # a word among them
                numbers = np.fromiter(map(float, values), float, len(values))
                days = days_since_1970(numbers, self._from_1904) if kind is Kind.DATE else numbers
                return column.add_numbers(rows, kind, days)
        known = self._converted[both]
        known.update({value: self._cell(both, value, "") for value in set(values).difference(known)})
        return column.add(rows, [known[value] for value in values])

    def _type(self, attributes: str) -> tuple[str, Kind] | None:
        """A cell's stored type and its format's kind, or None for the commonest: a plain number."""
        found = dict(_ATTRIBUTE.findall(attributes))
        both = found.get("t", "n"), self._styles.get(found.get("s", "0"), Kind.NUMBER)
        return None if both == _PLAIN else both

    def _cell(self, both: tuple[str, Kind], value: str, inner: str) -> Cell:
        stored, kind = both
        if not value:
            found = _VALUE.search(inner)
            value = found[1].strip() if found else ""
        if not value:
            uncalculated = _FORMULA.search(inner) and not (
                stored == "str" and re.search(r"[<:]v[\s/>]", inner)
            )
            return _UNCALCULATED if uncalculated else _text(inner)
        if stored == "s":
            return self._strings[int(value)]
        if stored == "n":
            number = _number(value)
            return number if isinstance(number, str) else number_cell(number, kind, self._from_1904)
        if stored == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        if stored == "d" and re.match(r"\d{4}-", value):
            return Kind.DATE, (datetime.fromisoformat(value).replace(tzinfo=None) - EPOCH) / timedelta(1)
        return (Kind.ERROR, value) if stored == "e" else unescape(value)


def _work_out(formulas: dict[tuple[int, int], str], cells: SheetBuilder) -> None:
    """A column gets results only if all its formulas have one, or it would be read with gaps."""
    column_at = cache(cells.column)

    def cell_at(row: int, column: int) -> Cell | None:
        kind, value = cell = column_at(column).cell(row)
        return None if (row, column) in formulas else value if kind is Kind.NUMBER else cell

    results = {place: result_of(unescape(formula), cell_at) for place, formula in formulas.items()}
    failed = {column for (_, column), result in results.items() if result is None}
    for (row, column), result in results.items():
        cells.add(row, column, _UNCALCULATED if result is None or column in failed else result)


def _next_place(tag: str, attributes: str, row: int, column: int) -> tuple[int, int]:
    """Rows and cells need not say where they are: then each follows the last."""
    place = dict(_ATTRIBUTE.findall(attributes)).get("r", "")
    if tag == "row":
        return int(place) if place else row + 1, -1
    letters = place.rstrip("0123456789")
    return (int(place[len(letters) :]), column_index(letters)) if letters else (row, column + 1)
