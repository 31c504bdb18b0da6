"""Opening the table that a source describes: its pieces, its edits, its range, its header."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from engine.errors import FractileError
from engine.reading import pieces
from engine.reading.formats.encodings import recoded
from engine.reading.layout import Content, cell_content, find_header, second_header_rows
from engine.reading.number_columns import NumberHabits
from engine.reading.source import Edit, TableSource
from engine.reading.table import Table
from engine.reading.totals import find_page_headings, find_totals
from engine.reading.workbook import Column, Sheet, Workbook, column_index, fold, make_column, packed

_AREA = re.compile(r"([A-Z]{0,3})(\d{0,8}):([A-Z]{0,3})(\d{0,8})")


def open_table(source: TableSource, workbook: Workbook | None = None) -> Table:
    """`workbook` is the open one, where the table is unless the source has its own."""
    found = source.workbook or workbook
    if found is None:
        raise FractileError("The file with this table is not open. Choose the table again.")
    if source.stacked or source.joined or source.encoding:
        return _assembled(found, source).read_as(source)
    return _table(found.sheet(source.sheet), source.header_row, source.area, source.edits).read_as(source)


def alike_sheets(source: TableSource, workbook: Workbook) -> list[Sheet]:
    """The sheets that have the headings of the source's own, which is among them. Hidden ones are not."""
    own = workbook.sheet(source.sheet)
    others = [sheet for sheet in workbook.sheets if sheet is own or (sheet.columns and not sheet.hidden)]
    if len(others) == 1:
        return others
    wanted = pieces.headings_of(_piece(workbook, own, source))
    return [s for s in others if pieces.are_alike(wanted, pieces.headings_of(_piece(workbook, s, source)))]


def _piece(workbook: Workbook, sheet: Sheet, source: TableSource) -> Table:
    """One sheet's table as it stands in its file."""
    key = (sheet, source.header_row, source.area, source.encoding)
    if key not in workbook.memory:
        workbook.memory[key] = _table(
            _in_code_page(sheet, source.encoding), source.header_row, source.area, ()
        )
    return workbook.memory[key]


def _assembled(workbook: Workbook, source: TableSource) -> Table:
    def whole(part: TableSource) -> Table:
        sheets = alike_sheets(part, workbook) if part.stacked else [workbook.sheet(part.sheet)]
        tables = [_piece(workbook, sheet, part) for sheet in sheets]
        if len(tables) == 1:
            return tables[0]
        title = "File" if workbook.files else "Sheet"
        table = tables[0].remembered(("stacked", *tables), lambda: pieces.stacked(tables, title))
        own = workbook.sheet(part.sheet).name
        return table.remembered(("named", own), lambda: replace(table, sheet=replace(table.sheet, name=own)))

    table = lines = whole(source)
    if source.joined:
        headers = whole(TableSource(source.joined, stacked=True, encoding=source.encoding))
        key = ("joined", headers, source.join_key)
        table = lines.remembered(key, lambda: pieces.joined(lines, headers, source.join_key))
    if not source.edits:
        return table

    def edited() -> Table:
        typed = [edit.row for edit in source.edits if edit.text and edit.row > table.header_row]
        sheet = replace(table.sheet, columns=_edited(table.sheet, source.edits))
        return replace(table, sheet=sheet, rows=np.union1d(table.rows, np.array(typed, np.int64)))

    return table.remembered(("edited", source.edits), edited)


def _in_code_page(sheet: Sheet, wanted: str) -> Sheet:
    if not (wanted and sheet.code_pages) or wanted == sheet.code_pages[0]:
        return sheet
    texts = ("\0".join(recoded(text, sheet.code_pages[0], wanted) for text in c.texts) for c in sheet.columns)
    pairs = zip(sheet.columns, texts, strict=True)
    return replace(sheet, columns=tuple(replace(column, packed_texts=packed(own)) for column, own in pairs))


def _edited(sheet: Sheet, edits: tuple[Edit, ...]) -> tuple[Column, ...]:
    edited = {column.index: column for column in sheet.columns}
    for edit in edits:
        column = edited.get(edit.column) or sheet.column(edit.column)
        edited[edit.column] = column.with_text(edit.row, edit.text)
    return tuple(edited[index] for index in sorted(edited))


@lru_cache(maxsize=6)
def _table(sheet: Sheet, header_row: int | None, area: str, edits: tuple[Edit, ...]) -> Table:
    columns, turned_row = _edited(sheet, edits), 0
    if area:
        columns, turned_row = _cut(columns, area)
    elif row := _lone_row_of_numbers(sheet):
        columns, turned_row = _cut(columns, f"{row}:{row}")
    filled = np.zeros(max((column.rows.max(initial=0) for column in columns), default=0) + 1, bool)
    for column in columns:
        filled[column.rows] = True
    rows = np.flatnonzero(filled[1:]) + 1
    if header_row is None or turned_row:
        header_row, first = find_header(columns, rows)
    else:
        first = header_row + 1
    rows = rows[rows > header_row]
    cut = replace(sheet, columns=columns)
    decimal, headings = _likely_decimal(cut), find_page_headings(columns, rows, header_row)
    headings = np.union1d(headings, second_header_rows(columns, rows, first))
    totals = find_totals(columns, rows[~np.isin(rows, headings)], NumberHabits(likely_decimal=decimal))
    return Table(cut, header_row, first, rows, np.union1d(totals, headings), headings, decimal, turned_row)


def _likely_decimal(sheet: Sheet) -> str:
    """The mark that some column shows, or else what goes with the separator or with 31.01.2025."""
    if sheet.separator == ",":
        return "."
    texts = "\n".join(text for column in sheet.columns for text in column.texts[:50])
    point, comma = (re.search(rf"(?m)^-?\d+[{mark}](\d\d?|\d{{4,}})-?$", texts) for mark in ".,")
    continental = comma or sheet.separator == ";" or re.search(r"(?m)^\d\d\.\d\d\.\d{4}$", texts)
    return "," if continental and not point else "."


def _lone_row_of_numbers(sheet: Sheet) -> int:
    """The row, if the sheet is nothing but one row of numbers, as when a row is pasted. Otherwise 0."""
    rows = {int(row) for column in sheet.columns for row in column.rows[:2]}
    if len(rows) != 1:
        return 0
    (row,) = rows
    return row if sum(cell_content(column, row) == Content.NUMBERS for column in sheet.columns) > 1 else 0


def _cut(columns: tuple[Column, ...], area: str) -> tuple[tuple[Column, ...], int]:
    found = _AREA.fullmatch(re.sub(r"[\s$]", "", area.upper()))
    if not found or not any(found.groups()):
        raise FractileError(f'"{area}" is not a range. Write it like B2:D40, B:B or 5:5.')
    left, right = sorted((column_index(found[1] or "A"), column_index(found[3] or "ZZZ")))
    top, bottom = sorted((int(found[2] or 1), int(found[4] or 2**40)))
    inside = [column for column in columns if left <= column.index <= right]
    if top == bottom and left < right:
        return (make_column(0, [c.index + 1 for c in inside], [c.cell(top) for c in inside]),), top
    cut = []
    for column in inside:
        kept = (column.rows >= top) & (column.rows <= bottom)
        cut.append(
            replace(column, rows=column.rows[kept], kinds=column.kinds[kept], values=column.values[kept])
        )
    return tuple(cut), 0


def possible_joins(source: TableSource, workbook: Workbook) -> list[tuple[str, str]]:
    """Each other sheet that shares a heading with the source's, with that heading. Pieces count once."""
    own = _piece(workbook, workbook.sheet(source.sheet), source)
    seen, found = set(alike_sheets(source, workbook)), []
    for sheet in (sheet for sheet in workbook.sheets if sheet.columns and not sheet.hidden):
        if sheet not in seen:
            other = TableSource(sheet.name, encoding=source.encoding)
            seen.update(alike_sheets(other, workbook))
            shared = pieces.headings_of(_piece(workbook, sheet, other))
            found += [(sheet.name, name) for name in own.names.values() if fold(name) in shared]
    return found
