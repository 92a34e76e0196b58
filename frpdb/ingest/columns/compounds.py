"""Recognises the columns whose cells hold several values at once: 2Ø16, Ø8@150, 150x300."""

import re

from frpdb.fields import Kind
from frpdb.ingest.cells import notation
from frpdb.ingest.cells.numbers import decimal_marks, parse_numbers
from frpdb.ingest.cells.words import Ideas, ideas_of
from frpdb.ingest.columns.headings import Heading
from frpdb.ingest.columns.spellings import meaning_of

_TIMES = r"\s*[×*·/@]\s*|\s+[xXх]\s+|(?<=[bBwtnfp])[xXх](?=[a-zA-Z])"
_PRODUCT = re.compile(rf"[^\s(×*/@]+?(?:(?:{_TIMES})[^\s()×*/@xх]+)+")
_GROOVE_SIDES = {"w": "width", "b": "width", "d": "depth", "h": "depth"}
_OF_A_SECTION = {"section", "size", "beam", "specimen", "concrete", "measured"}


def split_name(name: str, kind: Kind, above: str = "") -> tuple[str, ...]:
    """The fields of 'b × h', 'Section (width x depth)' or 'wf/sf'; "" for a part that is none."""
    if not (found := _PRODUCT.search(name[:200])):
        return ()
    subjects = ideas_of(f"{above} {name.replace(found[0], ' ')}") & {"frp", "concrete", "groove", "block"}
    parts, names = re.split(_TIMES, found[0]), []
    if "groove" in subjects:
        parts = [_GROOVE_SIDES.get(part.lower(), part) for part in parts]
    for part in parts:
        phrases = [f"{' '.join(sorted(subjects))} {part}"] if subjects else []
        phrases += [part] if "frp" not in subjects or len(part) > 1 else []
        fields = next((fields for text in phrases if len(fields := meaning_of(text, kind.name).fields) == 1), {""})
        names.append("h" if part == "D" and "d" not in parts and "h" in kind.fields else min(fields))
    return tuple("" if name == "span" else name for name in names)  # a beam's length is not its span


def _read_bars(heading: Heading, kind: Kind) -> None:
    ideas, symbol = heading.ideas, heading.symbol
    if (
        ideas & {"frp", "nsm"}
        and kind.name == "beam"
        and heading.cells_are(lambda text: notation.is_bars(text) and not re.search("[x×*]", text))
    ):
        heading.settle("d_b")
    if ideas & {"frp", "nsm"} or re.search("[wsb]_?f", symbol):
        return
    is_of_stirrups = "stirrup" in ideas or re.match("A_?s?[vw]", symbol) or heading.cells_are(lambda text: "@" in text)
    is_of_bars = ideas & {"steel", "bar", "tension", "compression"} or re.match("A_?['′]?s", symbol)
    has_none = (
        ideas == {"stirrup"}
        and heading.cells_match(r"(?i)no|0|nil|none")
        and any(map(str.isalpha, heading.column.first_texts))
    )
    if (is_of_stirrups and heading.cells_are(notation.is_stirrups)) or has_none:
        heading.settle("A_v")
    elif is_of_bars and "stirrup" not in ideas and heading.cells_are(notation.is_bars):
        name = "A_sc" if "compression" in ideas or re.search("['′2c]", symbol) else "A_s"
        heading.settle(name if name in kind.fields else "")
    elif heading.field in ("A_s", "A_v") and not (heading.units or symbol or ideas & {"area", "tension"}):
        heading.is_sure = False  # 'Steel' may be a grade, and 'Stirrups' a spacing


def unnamed_parts(ideas: Ideas, cells: list[str], kind: Kind) -> tuple[str, ...]:
    """The fields of sizes whose parts are not named, where what they are of and their order tell."""
    rows = [row for row in map(notation.factors, cells) if len(row) > 1]
    sizes = [parse_numbers(row, decimal_marks([row])[0]).values.tolist() for row in rows]
    grow, are_pairs = all(row == sorted(row) for row in sizes), all(len(row) == 2 for row in sizes)
    if "groove" in ideas:
        return ("groove_width", "groove_depth") if grow and are_pairs and "groove_width" in kind.fields else ()
    if kind.name == "pullout" and ideas & {"block", "concrete"} and "frp" not in ideas:
        return ("b_c", "h_c", "") if all(len(row) == 3 and row[0] == row[1] for row in sizes) else ()
    if ideas & {"frp", "strip"} and are_pairs and kind.name == "shear":
        return ("w_f", "s_f") if any("@" in text or "/" in text for text in cells) else ()
    if "frp" in ideas and are_pairs and all(max(row) >= 10 > min(row) and min(row) % 1 for row in sizes):
        return ("t_f", "b_f") if grow else ("b_f", "t_f")  # a whole number could count plies
    is_section = ideas & {"section", "size", "beam"} and ideas <= _OF_A_SECTION and kind.name != "pullout"
    if is_section and grow and max(map(len, sizes)) <= 3:  # the width, the depth and perhaps the length
        return ("b" if kind.name == "beam" else "b_w", "h", "")[: max(map(len, sizes))]
    return ()


def read_compound(heading: Heading, kind: Kind) -> None:
    if kind.name != "pullout":
        _read_bars(heading, kind)
    if heading.field == "t_f" and "ply" in heading.ideas and heading.cells_are(lambda text: text.endswith(")")):
        heading.parts = ("t_f", "plies")
    elif heading.cells_are(lambda text: len(notation.factors(text)) > 1):
        is_in_capitals = re.search(r"\bMM\b", heading.column.header)  # so that D is no other than d
        parts = split_name(heading.name.lower() if is_in_capitals else heading.name, kind, heading.column.above)
        if not any(parts) and heading.field in ("", "fibre", "form", "section", "specimen", "A_f"):
            parts = unnamed_parts(heading.ideas, heading.column.first_texts, kind)
        if any(parts):
            heading.settle(next(filter(None, parts)))
            heading.parts, heading.total = parts, None
