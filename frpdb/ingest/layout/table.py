"""The table found in a sheet: its columns, and how their faulty cells are named to the user."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast

import numpy as np
import pandas as pd

from frpdb.errors import FrpdbError
from frpdb.ingest.cells.numbers import Cell, cell_text, decimal_marks, parse_numbers, plain_numbers, text_cells
from frpdb.ingest.cells.words import ideas_of
from frpdb.ingest.formats.grid import LONG, Cells, Positions, column_letter, place_name, row_list
from frpdb.support.arrays import Array, Mask

EXPORT_HEADERS = {"source_row", "written"}  # a file with either was written by frpdb
_WORKSHEET = re.compile(r"(?i)\b(?:sheet|hoja|folha)\b|シート|시트")
_SPELLED_OUT = 100  # distinct faults of a column that are quoted; the rest are listed by row alone
_SAMPLE = 300
_TO_ZERO = str.maketrans("123456789", "000000000")
_NO_FIGURES = str.maketrans("", "", "0123456789.,+-\n")
_FEW_ROWS = 5  # with the same fault get a line each


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a table. Work is done on its distinct cells, and spread to the rows through `codes`."""

    header: str  # unique in its table; with the unit, if that has a row of its own
    letter: str
    cells: Cells
    group: str = ""  # the heading above, in a header of two rows
    above: str = ""  # all that stands above it, in any number of rows
    is_shared: bool = False  # one value from another table, repeated for every test

    @cached_property
    def _factorized(self) -> tuple[Positions, Any]:
        cells = self.cells.astype(object, copy=False)
        if len(cells) > LONG and len(set(cells[:LONG].tolist())) > LONG / 4:  # too few repeats to look for
            return np.arange(len(cells)), cells
        return pd.factorize(cells)

    @cached_property
    def plain(self) -> Array | None:
        """Each row's number, if the column is compact and holds nothing else. Its cells are then never unpacked."""
        return plain_numbers(self.cells) if self.cells.dtype != object else None

    @property
    def codes(self) -> Positions:
        return self._factorized[0]

    @cached_property
    def distinct(self) -> list[Cell]:
        return self._factorized[1].tolist()

    @cached_property
    def texts(self) -> list[str]:
        """The distinct cells as text."""
        is_all_text = pd.api.types.infer_dtype(self._factorized[1]) == "string"
        return cast(list[str], self.distinct) if is_all_text else list(map(cell_text, self.distinct))

    @cached_property
    def joined(self) -> str:
        """The distinct cells that are text, a line each, to be searched in one go."""
        return text_cells(self.distinct if self.plain is None else self.first_texts)

    @cached_property
    def first_texts(self) -> list[str]:
        """The distinct cells of the first rows."""
        return list(dict.fromkeys(map(cell_text, self.cells[:_SAMPLE].tolist())))

    @cached_property
    def labels(self) -> set[str]:
        """The distinct lines of text with every digit as 0, which leaves few. None in a column of plain numbers."""
        is_numbers = not self.joined.translate(_NO_FIGURES) and ",," not in self.joined and "--" not in self.joined
        return set() if is_numbers else set(self.joined.translate(_TO_ZERO).split("\n")) - {""}

    def where(self, test: Callable[[str], bool]) -> Mask:
        """The rows whose text passes a test to which digits are all alike."""
        if not any(map(test, self.labels)):
            return np.zeros(len(self.cells), dtype=bool)
        return np.array([isinstance(cell, str) and test(cell) for cell in self.distinct])[self.codes]

    @cached_property
    def sample(self) -> Array:
        """The first rows as numbers, as written; NaN where there is none."""
        cells = self.cells[:_SAMPLE].tolist()
        return parse_numbers(cells, decimal_marks([cells])[0] or ".").values

    def __str__(self) -> str:
        return f"{self.letter} '{self.header[:80]}'"

    @property
    def is_empty(self) -> bool:
        return self.first_texts in ([], [""]) and not (self.cells != "").any()

    def spread(self, per_distinct: Sequence[Any]) -> Cells:
        """One item for each distinct cell, as one for each row."""
        return np.array(per_distinct, dtype=object)[self.codes]


@dataclass
class Table:
    """The rows of data under a header. `rows` numbers them as a spreadsheet does."""

    file: str
    sheet: str | None
    columns: list[Column]
    rows: Positions
    notes: list[str] = field(default_factory=list)  # what was passed over or guessed in reading it
    title: list[str] = field(default_factory=list)  # the lines above it
    footnotes: list[str] = field(default_factory=list)  # the lines below and beside it
    subheading: Column | None = None  # for each row, the heading of its block
    hidden: Mask | None = None
    is_transposed: bool = False  # its tests were columns, which `rows` then count; its letters are row numbers

    @property
    def place(self) -> str:
        return place_name(self.file, self.sheet)

    @property
    def topic(self) -> str:
        """The tab's name. In 'Sheet 1' or 'Data sheet' the word is the spreadsheet's, and says nothing of the FRP."""
        rest = _WORKSHEET.sub("", name := self.sheet or "")
        return name if "frp" in ideas_of(rest) else rest

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    @property
    def is_export(self) -> bool:
        return bool(EXPORT_HEADERS & set(self.headers))

    def column(self, header: str) -> Column:
        if self.subheading and header == self.subheading.header:
            return self.subheading
        return self.columns[self.headers.index(header)]

    def name_column(self, column: Column) -> str:
        return f"{'row' if self.is_transposed else 'column'} {column}"

    def name_rows(self, rows: Positions, at_most: int | None = None) -> str:
        if self.is_transposed:
            return f"column{'s' * (len(rows) > 1)} {', '.join(column_letter(row - 1) for row in rows)}"
        return row_list(rows, at_most)

    def faults(self, column: Column, reasons: dict[int, str], among: Mask | None = None) -> list[str]:
        """Lines that name every row whose cell is faulty. `reasons` is keyed by position in `column.distinct`."""
        if not reasons:
            return []
        faulty = np.flatnonzero(np.isin(column.codes, list(reasons)) & (True if among is None else among))
        codes, where = column.codes[faulty], self.name_column(column)
        spelled_out = pd.unique(codes)[:_SPELLED_OUT].tolist()
        lines = []
        for code in spelled_out:
            rows, cell = self.rows[faulty[codes == code]], repr(column.texts[code][:60])
            for part in np.split(rows, len(rows) if len(rows) <= _FEW_ROWS else 1):
                lines.append(f"{self.place}, {self.name_rows(part)}, {where}: {cell} {reasons[code]}.")
        if len(rest := faulty[~np.isin(codes, spelled_out)]):
            lines.append(f"{self.place}, {where}: more faults in {self.name_rows(self.rows[rest], 100)}.")
        return lines

    @cached_property
    def _decimal_marks(self) -> dict[Column, str | None]:
        return dict(zip(self.columns, decimal_marks([[column.joined] for column in self.columns]), strict=True))

    def numbers(self, headers: Sequence[str]) -> dict[str, Array]:
        """These columns as numbers, as written, NaN where blank. Every cell that is no number is reported at once."""
        values, problems = {}, []
        for column in map(self.column, headers):
            parsed = parse_numbers(column.distinct, self._decimal_marks[column])
            own_units = dict.fromkeys(parsed.units, "carries a unit; put the unit in the header")
            problems += self.faults(column, parsed.faults | own_units)
            values[column.header] = parsed.values[column.codes]
        if problems:
            raise FrpdbError("\n".join(problems))
        return values
