"""All the tables of a file: several may lie one under another, on their side, or hold each other's materials."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from frpdb.ingest.cells.headers import unbracket
from frpdb.ingest.cells.numbers import is_blank, looks_numeric
from frpdb.ingest.formats.grid import Cells, Grid, column_letter
from frpdb.ingest.layout.finding import Wanted, find_table
from frpdb.ingest.layout.header import UNITS_LABEL, each
from frpdb.ingest.layout.rows import line_of
from frpdb.ingest.layout.table import EXPORT_HEADERS, Table
from frpdb.support.arrays import Mask

_MOST_CELLS = 50_000  # of a sheet typed by hand
_FEWEST_LABELS = 4  # down the side of a table whose tests are columns


def _count_wanted(cells: Cells, wanted: Wanted) -> int:
    return sum(wanted(cell) for cell in set(cells) if cell != "" and not looks_numeric(cell))


def _cuts(cells: Cells, numeric: Mask, wanted: Wanted) -> list[int]:
    """The rows at which a further table starts: words over numbers, which name fields and repeat no header."""
    counts = (cells != "").sum(axis=1)
    data = np.flatnonzero(numeric.any(axis=1) & (counts > 2)).tolist()
    cuts, header = [], set[tuple[object, ...]]()
    for before, after in pairwise([-1, *data]):
        between = range(before + 1, after)
        if not any(
            counts[row] > 2 and _count_wanted(cells[row, numeric[after]], wanted) > min(1, numeric[after].sum() - 1)
            for row in between
        ):
            continue
        rows = {tuple(cells[row]) for row in between if counts[row] > 2}
        if header and not rows <= header:
            first = next(row for row in between if counts[row] > 2)
            cuts.append(next((row for row in range(before + 1, first) if not counts[row]), max(first - 1, before + 1)))
        header = header if rows <= header else rows
    return cuts


def _part(grid: Grid, start: int, end: int) -> Grid:
    """Some rows of a grid, at their own row numbers."""
    cells = grid.cells[:end].copy()
    cells[:start] = ""
    return replace(grid, cells=cells, notes=[] if start else grid.notes)


def _with_units_in_names(turned: Cells, names: int) -> None:
    """Move the units that follow the tests into the last of the rows of `names`."""
    for row in turned[names:]:
        if UNITS_LABEL.match(str(row[0])):
            for column in 1 + np.flatnonzero(~each(is_blank, row[1:])):
                turned[names - 1, column] = f"{turned[names - 1, column]} ({unbracket(str(row[column]))})".strip()
            row[:] = ""


def _transposed(grid: Grid, wanted: Wanted) -> Table | None:
    """The table, if the fields are named down its side."""
    cells, counts = grid.cells, (grid.cells != "").sum(axis=1)
    rows, numeric = np.flatnonzero(counts > 1), each(looks_numeric, cells)
    side = np.arange(int((numeric.sum(axis=0) >= 2).argmax()))
    down = max((_count_wanted(cells[rows, column], wanted) for column in side), default=0)
    if down < max(2, min(_FEWEST_LABELS, len(rows) / 2)) or any(
        _count_wanted(cells[row, len(side) :], wanted) > max(1, (counts[row] - len(side)) / 2) for row in rows
    ):
        return None
    turned = cells[rows].T.copy()
    for (top, left), (_, right) in grid.merged:
        if top in rows and left >= len(side):
            turned[left : right + 1, np.searchsorted(rows, top)] = cells[top, left]
    _with_units_in_names(turned, len(side))
    first = next(at for at, row in enumerate(rows) if _count_wanted(cells[row, side], wanted))
    if first and not numeric[rows[first - 1], side].any() and numeric[rows[first]].any():
        turned[side, first - 1] = ["Specimen", *[""] * (len(side) - 1)]  # in place of 'Property', or nothing
    table = find_table(Grid(grid.file, turned, grid.sheet, notes=grid.notes, is_transposed=True), None, wanted)
    lines = {int(row): line_of(cells[row]) for row in np.flatnonzero(counts == 1)}
    row_of = {column_letter(at): int(row) for at, row in enumerate(rows)}
    for at, column in enumerate(table.columns):
        row = row_of[column.letter]
        section = [line for place, line in lines.items() if rows[0] < place < row][-1:]
        table.columns[at] = replace(column, letter=str(row + 1), above=" ".join([*section, column.above]).strip())
    table.title = [line for row, line in lines.items() if row < rows[0]]
    table.footnotes = [line for row, line in lines.items() if row > rows[-1]]
    if len(table.rows) > 1:
        table.notes.append("each column is read as one test")
    return table


def find_tables(grid: Grid, header_rows: Sequence[int] | None, wanted: Wanted) -> list[Table]:
    is_typed = 0 < grid.cells.size <= _MOST_CELLS and not grid.is_frame and EXPORT_HEADERS.isdisjoint(grid.cells[0])
    if header_rows is not None or not is_typed:
        return [find_table(grid, header_rows, wanted)]
    cuts = _cuts(grid.cells, each(looks_numeric, grid.cells), wanted)
    parts = [_part(grid, start, end) for start, end in pairwise([0, *cuts, len(grid.cells)])]
    return [_transposed(part, wanted) or find_table(part, None, wanted) for part in parts]
