"""Reading CSV, TSV and pasted text, whatever the encoding, separator and line ends."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, zip_longest

import numpy as np

from engine.errors import FractileError
from engine.progress import Progress
from engine.reading import limits
from engine.reading.formats.printed import aligned_rows, framed_rows, is_framed, padded_edges, ruled_edges
from engine.reading.number_text import take_apart, take_limit
from engine.reading.time_text import duration_days
from engine.reading.workbook import ColumnBuilder, Sheet

_BLOCK_CELLS = 250_000  # that are held as text at once
_NONE = "\x1f"  # the separator of a file with one column


def read_text(text: str, progress: Progress) -> Sheet:
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\r\n", "\n")
    if declared := re.match(r'"?sep=(.)"?[\r\n]+', text):
        text = text[declared.end() :]
    separator = declared[1] if declared else _separator(text[:100_000])
    if is_framed(text[:100_000]):
        separator, rows = "|", iter(framed_rows(text))
    elif not declared and (edges := _column_edges(text[:100_000], separator)):
        separator, rows = " ", iter(aligned_rows(text, edges))
    else:
        rows = _rows(text, separator, strict=_has_open_quote(text, separator))
    columns: list[ColumnBuilder] = []
    height = 0
    while block := list(islice(rows, max(_BLOCK_CELLS // max(len(columns), 8), 500) if height else 500)):
        progress(0, 0, "Reading")
        width = max(len(columns), *map(len, block))
        limits.check_cells(width * (height + len(block)), height + len(block), width)
        columns += [ColumnBuilder(index) for index in range(len(columns), width)]
        for column, cells in zip(columns, zip_longest(*block, fillvalue=""), strict=False):
            column.add(np.arange(height + 1, height + len(block) + 1), cells)
        height += len(block)
    made = (columns.pop(0).column() for _ in range(len(columns)))  # each is freed in its turn
    return Sheet("", tuple(column for column in made if column.rows.size), separator=separator)


def _column_edges(head: str, separator: str) -> list[int]:
    """Commas do not part the columns of a report where they stand only inside numbers and names."""
    if separator in (",", " ", _NONE) and (edges := ruled_edges(head)):
        return edges
    if separator == ",":
        lines = head.splitlines()[:200]
        parting = sum(bool(re.search(r'(?<!\d),(?! \w)|,(?![\d ])|,  |"', line)) for line in lines)
        return padded_edges(head) if parting < len(lines) / 10 and "," not in lines[0] else []
    return padded_edges(head) if separator in (" ", _NONE) else []


def _rows(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    if separator == " ":
        text = re.sub(r"(?m)^ +| +(?=\r?$)", "", text)
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != "\t", strict=strict)
    last = 0
    try:
        for row in reader:
            last = reader.line_num
            yield row
    except csv.Error:
        raise FractileError(
            f"The text is damaged from line {last + 1}: a quotation mark there is never closed, or the "
            "line is far too long. Mend that line and try again."
        ) from None


def _has_open_quote(text: str, separator: str) -> bool:
    """A quotation mark that is never closed would silently swallow the rows after it."""
    opening = re.compile(rf'(?:^|(?<=[\r\n{re.escape(separator)}]))"(?:[^"]|"")*+("?)')
    return '"' in text and any(not found[1] for found in opening.finditer(text))


def _separator(head: str) -> str:
    lines = [line.strip() for line in head.splitlines()[:200] if line.strip()]
    scores = {}
    # Commas and spaces also stand inside numbers and words, so the others win a near tie.
    for separator, weight in (("\t", 1.6), (";", 1.5), ("|", 1.4), (",", 1.0), (" ", 0.5)):
        rows = [row for row in islice(_rows(head, separator), 200) if "".join(row).strip()]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths or widths.total() < len(rows) / 4:
            continue
        if separator == "," and _commas_are_in_numbers(lines):
            continue
        if separator == " " and not _spaces_part_numbers(rows):
            continue
        scores[separator] = weight * (max(widths.values()) + widths.total())
    return max(scores, key=scores.__getitem__, default=_NONE)


def _commas_are_in_numbers(lines: list[str]) -> bool:
    """True of "Days / 3,5 / 4,25", and false of "id,days / 1,5 / 2,25"."""
    first = next((place for place, line in enumerate(lines) if _is_comma_number(line)), None)
    if first is None or (first and re.search(r",(?! )", lines[first - 1])):
        return False
    with_commas = [line for line in lines[first:] if "," in line]
    if first and "," in lines[first - 1] and len(with_commas) == len(lines) - first:
        return False
    return sum(map(_is_comma_number, with_commas)) >= 0.9 * len(with_commas)


def _is_comma_number(line: str) -> bool:
    """One number with a comma among its digits, whatever sign, currency or unit it carries."""
    limit = take_limit(line)
    typed = limit[1] if limit else take_apart(line)
    if typed and re.search(r"\d,\d", typed.digits):
        return typed.value(",") is not None or typed.value(".") is not None
    return "," in line and duration_days(line) is not None


def _spaces_part_numbers(rows: list[list[str]]) -> bool:
    """True of "3.5 4 12", and false of "1 250", "5 days" and "3 Jan 2025"."""
    body = [" ".join(row) for row in rows[1:] or rows]
    apart = sum(
        bool(re.search(r"(^| )-?\d[\d.,]* -?\d[\d.,]*( |$)", line))
        and not re.fullmatch(r"\D*\d{1,3}( \d{3})+([.,]\d+)?\D*|[^\W\d]+\.? \d\d?,? \d{4}.*", line)
        for line in body
    )
    return apart > len(body) / 2
