"""Finds the rows of a sheet that are its header, and each column's heading in them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from frpdb.ingest.cells.headers import is_unit, split_unit, tidy, unbracket
from frpdb.ingest.cells.numbers import cell_text, is_blank, looks_numeric
from frpdb.ingest.formats.grid import Cells
from frpdb.support.arrays import Mask

SAMPLE_ROWS = 300
_MOST_HEADER_ROWS = 4
_CAPTION = re.compile(
    r"(?i)(?:tab(?:le|elle|leau|la|ela|ella|lica|lo)?|quadro|cuadro|[çc]izelge|табл\w*|表|표)[\s.-]*[\dIVX]"
)
UNITS_LABEL = re.compile(r"(?i)\W*(?:units?|einheit\w*|unit[éà]s?|unidad\w*|jedn\w*|birim|ед\..*|单位|単位|단위)\W*$")


def each(test: Callable[[Any], bool], cells: Cells) -> Mask:
    return np.asarray(np.frompyfunc(test, 1, 1)(cells.astype(object, copy=False)), dtype=bool)


def _is_units_row(row: Cells) -> bool:
    written = [cell_text(cell) for cell in row if not is_blank(cell) and not UNITS_LABEL.match(str(cell))]
    return sum(map(is_unit, written)) > 0.6 * len(written)


def _repeats_a_word(row: Cells) -> bool:
    words = [cell for cell in row if not is_blank(cell)]
    return len(set(words)) <= len(words) / 3 and not _is_units_row(row)


def _numbers_repeats(row: Cells, above: Cells) -> bool:
    """Whether a row is '1 2 3 Mean', under one heading that spans the repeats of a test."""
    at = np.flatnonzero(row != "")
    return [cell_text(cell) for cell in row[at[:2]]] == ["1", "2"] and above[at[1]] == "" and at[0] > 0


def header_rows_of(cells: Cells, filled: Mask) -> list[int]:
    """The rows of words that stand over the first full row of numbers; none if the numbers come first."""
    rows = np.flatnonzero(filled.any(axis=1))[:SAMPLE_ROWS]
    numeric = each(looks_numeric, cells[rows])
    worded = ~numeric & ~each(is_blank, cells[rows])
    if not numeric.any():
        return [int(rows[worded.sum(axis=1).argmax()])]
    counts = numeric.sum(axis=1)
    for first in np.flatnonzero(counts > counts.max() / 2):
        words, numbers = worded[:first, numeric[first]].sum(axis=1), numeric[:first, numeric[first]].sum(axis=1)
        candidates = np.flatnonzero((words >= min(2, counts[first])) & (words >= 4 * numbers))
        if not len(candidates):
            continue
        # A test whose every number is the same word ('failed') is a faulty row, not the header's last.
        headings = [row for row in candidates if not _repeats_a_word(cells[rows[row], numeric[first]])]
        top = bottom = headings[-1] if headings else candidates[-1]
        # Names under a group's heading may all stand over columns in which the first test, a control, is blank.
        while (
            bottom + 1 < first
            and not counts[bottom + 1]
            and (worded[bottom + 1] & ~filled[rows[bottom]]).any()
            and not worded[bottom + 1, 0]
        ):
            bottom += 1
        if bottom + 1 < first and _is_units_row(cells[rows[bottom + 1]]):
            bottom += 1
        while top > 0 and bottom - top + 1 < _MOST_HEADER_ROWS and not counts[top - 1] and worded[top - 1].any():
            is_title = worded[top - 1].sum() == 1 and worded[top - 1].argmax() <= filled[rows[first]].argmax()
            is_apart = rows[top] - rows[top - 1] > 1 and not _is_units_row(cells[rows[top]])
            start = str(next(filter(None, cells[rows[top - 1]])))
            if (
                is_title
                or is_apart
                or _CAPTION.match(start)
                or ((len(start) > 70 or re.search(r"[:=] ?\d", start)) and worded[top - 1].sum() < 4)
            ):
                break
            top -= 1
        if bottom + 1 < first and _numbers_repeats(cells[rows[bottom + 1]], cells[rows[bottom]]):
            bottom += 1
        if worded[top : bottom + 1, numeric[first]].any(axis=0).sum() >= counts[first] / 2:
            return [int(row) for row in rows[top : bottom + 1]]
    return []


def headings_of(block: Cells) -> list[tuple[str, str]]:
    """Each column's header, and the heading of its group."""
    is_units = [len(block) > 1 and _is_units_row(row) for row in block]
    headings, group = [], ""
    for stack in block.T:
        names: list[str] = []
        unit = ""
        for cell, in_units_row in zip(stack, is_units, strict=True):
            text = tidy(cell_text(cell))
            if is_blank(text) or re.fullmatch(r"\(\d+\)", text) or (in_units_row and UNITS_LABEL.match(text)):
                continue
            if names and (in_units_row or (text != unbracket(text) and is_unit(text))):
                is_said = is_blank(unbracket(text)) or split_unit(names[-1])[1] == unbracket(text)
                unit = "" if is_said else unbracket(text)
            elif text not in names:
                names.append(text)
        starts_at_top = len(block) and stack[0] != ""
        group = " ".join(names[:-1]) if len(names) > 1 or starts_at_top or not names else group
        headings.append(("".join(names[-1:]) + (f" ({unit})" if unit else ""), group))
    return headings


def headings_above(block: Cells, ends: set[tuple[int, int]]) -> list[str]:
    """What stands over each column's own name. A heading spans to the next, or to one of `ends` (row, column)."""
    is_unit_row = [_is_units_row(row) for row in block]
    spanning, found = [""] * len(block), []
    for column, stack in enumerate(block.T):
        texts = [tidy(cell_text(cell)) for cell in stack]
        own = max(
            (
                row
                for row, text in enumerate(texts)
                if text and not is_unit_row[row] and not (text != unbracket(text) and is_unit(text))
            ),
            default=0,
        )
        first = next((row for row, text in enumerate(texts) if text), 0)
        spanning = [*spanning[:first], *texts[first:own], *[""] * len(block)][: len(block)]
        found.append(" ".join(filter(None, spanning[:own])))
        spanning = ["" if (row, column) in ends else text for row, text in enumerate(spanning)]
    return found


def unique_headers(headings: Sequence[tuple[str, str]]) -> list[str]:
    """Repeated headers are told apart by their group's heading, or failing that by '#2', '#3'."""
    repeats, pairs = Counter(header for header, _ in headings), Counter(headings)
    seen: Counter[str] = Counter()
    headers = []
    for header, group in headings:
        name = f"{group} {header}" if group and repeats[header] > pairs[header, group] else header
        seen[name] += 1
        headers.append(name if seen[name] == 1 else f"{name} #{seen[name]}")
    return headers
