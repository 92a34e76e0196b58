"""Finds the readings in a testing machine's export, among its settings, results and repeated headers."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from frpdb.errors import FrpdbError
from frpdb.ingest.cells.headers import tidy, unbracket
from frpdb.ingest.cells.numbers import cell_text
from frpdb.ingest.formats.grid import Grid, Positions, column_letter, row_list
from frpdb.ingest.layout.table import Column, Table
from frpdb.ingest.loggers.roles import ROLES, SECONDS, is_channel_unit, is_time, plain_name, rank
from frpdb.support.arrays import Array, Mask

FEWEST_READINGS = 8  # a shorter table is no logger's, and is read as any other sheet

_MOST_HEADER_ROWS = 3
_FARTHEST_HEADER = 200  # filled rows above a block; an amplifier's settings take about forty
_NO_READING = re.compile(
    r"(?i)[-+<>*# ]*(over(flow|load|range)?|under|ovf?l?|o\.?f\.?|ol|open|burnout|inf|err(or)?)\W*"
)
_NUMBER = re.compile(r"[-+−]?[.,]?\d[-+\d.,:/ eET]*")  # or a date or time of day
_is_number = np.frompyfunc(lambda cell: not isinstance(cell, str) or _NUMBER.fullmatch(cell) is not None, 1, 1)


@dataclass(frozen=True)
class Readings:
    table: Table
    starts: Positions  # where a block begins, as positions in the table


def _texts(grid: Grid, row: int, columns: Mask) -> list[str]:
    return [tidy(cell_text(cell)) for cell in grid.cells[row, columns]]


def _are_units(texts: list[str]) -> bool:
    filled = list(filter(None, texts))
    has_seconds = any(re.fullmatch(SECONDS, unbracket(text)) for text in filled)
    return len(set(filled)) > 1 and (has_seconds or 2 * sum(map(is_channel_unit, filled)) > len(filled))


def _are_names(texts: list[str]) -> bool:
    named = [text for text in texts if is_time(text) or any(rank(role, text) is not None for role in ROLES)]
    return len(named) > 1 and not any(re.search("[:=]", text) for text in named)


def _header_rows(grid: Grid, above: list[int], columns: Mask, is_reading: Mask) -> tuple[int, ...]:
    """The rows of the channels' names and of any units, among the filled rows above a block, nearest first.

    Amplifier settings may part them from the readings, and may name sensors, so a row of units is the surer sign.
    """
    units = (
        (above[place + 1], row)
        for place, row in enumerate(above[:-1])
        # One with numbers of its own below it belongs to a table of results.
        if _are_units(_texts(grid, row, columns)) and not (place and is_reading[above[place - 1]])
    )
    names = ((row,) for row in above if _are_names(_texts(grid, row, columns)))
    by_units, by_names = next(units, ()), next(names, ())
    is_next_to_block = by_names == tuple(above[:1]) and by_names[:1] != by_units[1:]
    has_own_units = (
        is_next_to_block and by_names and any(text.endswith((")", "]")) for text in _texts(grid, above[0], columns))
    )
    return by_names if has_own_units or not by_units else by_units


def _headers(grid: Grid, rows: tuple[int, ...]) -> tuple[str, ...]:
    if not rows:
        return ()
    names, *units = (_texts(grid, row, np.ones(grid.cells.shape[1], bool)) for row in rows)
    if units:
        names = [
            f"{name} ({unbracket(unit)})" if name and unit else name for name, unit in zip(names, *units, strict=True)
        ]
    seen = Counter[str]()
    headers = []
    for position, name in enumerate(names):
        seen[name] += 1
        headers.append(
            f"{name} #{seen[name]}" if name and seen[name] > 1 else name or f"column {column_letter(position)}"
        )
    return tuple(headers)


def _blocks(grid: Grid, is_number: Mask, is_filled: Mask) -> dict[tuple[str, ...], list[Positions]]:
    """The runs of rows that hold readings, by their headers. A run without any goes on from the one before."""
    numbers, filled = is_number.sum(axis=1), is_filled.sum(axis=1)
    is_reading = (numbers >= np.clip(filled, 1, 2)) & (2 * numbers >= filled)
    rows, filled_rows = np.flatnonzero(is_reading), np.flatnonzero(filled)
    spacing = 1 if (np.diff(filled_rows) == 1).any() else 2  # 2 in a double-spaced file
    blocks: dict[tuple[str, ...], list[Positions]] = {}
    headers: tuple[str, ...] = ()
    since = 0
    for block in np.split(rows, np.flatnonzero(np.diff(rows) > spacing) + 1) if len(rows) else ():
        if len(block) < FEWEST_READINGS and not headers:
            continue
        first, last = np.searchsorted(filled_rows, [since, block[0]])
        above = filled_rows[first:last][::-1][:_FARTHEST_HEADER].tolist()
        columns = np.count_nonzero(is_number[block], axis=0) > 0
        found = _headers(grid, _header_rows(grid, above, columns, is_reading))
        if len(block) >= FEWEST_READINGS or (found and found == headers):
            headers = found or headers
        elif found or (columns != is_number[blocks[headers][-1]].any(axis=0)).any():
            continue  # settings or results
        if headers:
            blocks.setdefault(headers, []).append(_without_summary(is_number, is_filled, block))
            since = block[-1] + 1
    return blocks


def find_readings(grid: Grid) -> Readings | None:
    """All the blocks under the header that has the most readings; None if the grid is no logger's export."""
    is_number, is_filled = _is_number(grid.cells).astype(bool), grid.cells != ""
    if not (blocks := _blocks(grid, is_number, is_filled)):
        return None
    headers, parts = max(blocks.items(), key=lambda item: sum(map(len, item[1])))
    rows = np.concatenate(parts)
    cells = grid.cells[rows]
    for row, column in np.argwhere((is_filled & ~is_number)[rows]):
        if _NO_READING.fullmatch(cells[row, column]):
            cells[row, column] = ""
    columns = [Column(header, column_letter(at), cells[:, at]) for at, header in enumerate(headers)]
    filled = [column for column in columns if not (column.is_empty and column.header.startswith("column "))]
    table = Table(grid.file, grid.sheet, filled, rows + 1, list(grid.notes))
    has_preamble = len(parts) > 1 or is_filled[: rows[0]].any(axis=1).sum() > _MOST_HEADER_ROWS
    if clock(table) is None and not (has_preamble and _are_names(list(headers))):
        return None
    for other in blocks.keys() - {headers}:
        place = row_list(np.concatenate(blocks[other]) + 1, at_most=3)
        if list(map(plain_name, other)) == list(map(plain_name, headers)):
            raise FrpdbError(f"{table.place}: the units differ in {place}. Split the file there, or convert them.")
        table.notes.append(f"passed over {place}, which are under other headers")
    return Readings(table, np.searchsorted(rows, [part[0] for part in parts[1:]]))


def clock(table: Table) -> Array | None:
    """The time of each reading, in any unit. A column such as 'Time to failure' does not run on, and is no clock."""
    for header in filter(is_time, table.headers):
        try:
            times = table.numbers([header])[header]
        except FrpdbError:  # dates or times of day
            times = table.column(header).codes.astype(float)
        rises, falls = int(np.sum(np.diff(times) > 0)), int(np.sum(np.diff(times) < 0))
        if max(rises, falls) >= max(FEWEST_READINGS - 1, 20 * min(rises, falls)):
            return times
    return None


def _without_summary(is_number: Mask, is_filled: Mask, block: Positions) -> Positions:
    """Less any last rows, such as 'Max', that have a word in a first column of numbers."""
    column = int(is_filled[block].any(axis=0).argmax())
    numbered = is_number[block, column]
    return block[: np.flatnonzero(numbered)[-1] + 1] if numbered.mean() > 0.5 else block
