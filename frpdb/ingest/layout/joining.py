"""Adds to a table of tests the columns of another that describes its materials or its specimens, by their names."""

from dataclasses import replace

import numpy as np
import pandas as pd

from frpdb.fields import KINDS
from frpdb.ingest.cells.headers import fits, name_and_units
from frpdb.ingest.cells.numbers import is_blank, looks_numeric
from frpdb.ingest.cells.words import ideas_of
from frpdb.ingest.formats.grid import Positions
from frpdb.ingest.layout.finding import Wanted
from frpdb.ingest.layout.table import Column, Table

_FORCES = KINDS["beam"].fields["P_u"], KINDS["beam"].fields["M_u"]
_FEWEST_LISTED = 3  # inputs below the first; a list with fewer may be about anything
_COVERED = 0.6  # of the names in the tests, that the other table must have


def _keys(column: Column) -> pd.Series:
    return pd.Series(
        column.spread(["" if is_blank(text) else "".join(text.casefold().split()) for text in column.texts])
    )


def _link(tests: Table, other: Table) -> tuple[Column, Column, Positions] | None:
    """The two columns of names that go together, and for each test its row in `other`, or -1."""
    links = []
    for key in other.columns[:3]:
        names = _keys(key)
        if not names.is_unique:
            continue
        for column in tests.columns:
            is_same = column.header.casefold() == key.header.casefold()
            if (is_same and key is other.columns[0]) or (not any(map(looks_numeric, key.distinct)) and column.labels):
                own = _keys(column)
                places = np.where(own == "", -1, pd.Index(names).get_indexer(pd.Index(own)))
                if (share := (places >= 0).sum() / max((own != "").sum(), 1)) >= _COVERED:
                    links.append(((share, (places >= 0).sum(), is_same), column, key, places))
    return max(links, key=lambda link: link[0])[1:] if links else None


def _only_frp(tests: Table, other: Table) -> int | None:
    """The row of the one FRP, in a table of materials that the tests do not name."""
    first = other.columns[0]
    rows = np.flatnonzero(first.where(lambda text: "frp" in ideas_of(text)))
    about = ideas_of(" ".join([other.topic, *other.title, first.header]))
    if first.header in tests.headers or not about & {"material", "frp"}:
        return None
    return int(rows[0]) if len(rows) == 1 else 0 if len(other.rows) == 1 else None


def _is_a_list(table: Table) -> bool:
    """Whether it names inputs down its side, with one value for each."""
    return table.is_transposed and len(table.rows) == 1 and not _has_results(table)


def _joined(tests: Table, other: Table, wanted: Wanted) -> Table | None:
    fields = [
        column.header for column in other.columns[1:] if wanted(column.header) and np.isfinite(column.sample).any()
    ]
    if 2 * len(set(fields) & set(tests.headers)) >= len(fields) or tests.is_export or other.is_export:
        return None  # more tests, or nothing of use
    name = f"sheet {other.sheet}" if other.sheet != tests.sheet else f"the table at row {other.rows[0]}"
    about, notes = " ".join([other.topic if other.sheet != tests.sheet else "", *other.title[-1:]]), other.notes
    if link := _link(tests, other):
        (own, key, places), keeps_key = link, False
        notes = [*notes, f"{name} is joined to the tests by '{own.header}'"]
        absent = sorted({text for text in own.spread(own.texts)[places < 0] if not is_blank(text)})
        unused = sorted(set(key.texts) - set(key.spread(key.texts)[places[places >= 0]]))
        notes += [f"{name} has no {', '.join(absent[:10])}"] if absent else []
        notes += [f"no test names {', '.join(unused[:10])}, of {name}"] if unused else []
        about = f"{about} {key.header if ideas_of(key.header) & {'frp', 'concrete', 'steel'} else ''}"
    elif (row := _only_frp(tests, other)) is not None:
        key, places = other.columns[0], np.full(len(tests.rows), row)
        keeps_key = bool(np.isfinite(key.sample).any())
        about = "FRP" if len(other.rows) > 1 else about
        notes = [*notes, f"row {other.rows[row]}, of {name}, is taken for every test"]
    elif _is_a_list(other) and len(fields) >= _FEWEST_LISTED and _has_results(tests):
        key, places = other.columns[0], np.zeros(len(tests.rows), int)
        keeps_key = key.header != "Specimen" and wanted(key.header)  # the list has no heading
        notes = [*notes, f"the list of values in {name} is taken for every test"]
    else:
        return None
    added = [
        Column(
            f"{column.header} ({name})" if column.header in tests.headers else column.header,
            f"{column.letter} of {name}",
            np.where(places >= 0, column.cells[places], ""),
            column.group,
            column.above or about.strip(),
            is_shared=not link,
        )
        for column in other.columns
        if column is not key or keeps_key
    ]
    return replace(
        tests, columns=tests.columns + added, notes=tests.notes + notes, footnotes=tests.footnotes + other.footnotes
    )


def _has_results(table: Table) -> bool:
    texts = (text for column in table.columns for text in (column.above, column.header))
    units = (unit for text in texts for unit in name_and_units(text)[1])
    return any(fits(unit, target) for unit in units for target in _FORCES)


def join_tables(tables: list[Table], wanted: Wanted) -> list[Table]:
    """Each table with those that describe it; the latter are then left out."""
    found, used = {}, set[int]()
    for at in sorted(range(len(tables)), key=lambda at: (not _has_results(tables[at]), -len(tables[at].rows))):
        if at in used:
            continue
        found[at] = tables[at]
        for place, other in enumerate(tables):
            if place not in found and (joined := _joined(found[at], other, wanted)):
                found[at] = joined
                used.add(place)
    return [found[at] for at in sorted(found.keys() - used)]
