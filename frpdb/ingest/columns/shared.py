"""Takes from the title and the notes what they give for every test: 'Ef = 230 GPa', 'double-lap', 'two plies'."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from frpdb.fields.units import size_of
from frpdb.ingest.cells import categories
from frpdb.ingest.cells.headers import units_for
from frpdb.ingest.cells.numbers import is_blank
from frpdb.ingest.cells.words import ideas_of
from frpdb.ingest.columns.context import clauses_of
from frpdb.ingest.columns.doubts import Answer
from frpdb.ingest.columns.headings import Heading
from frpdb.ingest.columns.match import OF_THE_FRP, Match
from frpdb.ingest.columns.stated import settings

_ONLY_CARBON = 150e3  # MPa, is stiffer than this
_PRECURED = "(?i)lamell|lamina[td]|ламел|taśm"  # whereas 'plate' is said of any FRP
_SHAPES = {"cube", "cylinder"}
_CONVERTED = re.compile(r"(?i)conver|equival|0[.,][78]\d* ?[×x*·]? ?f|umgerech|换算|折算")


def _plies(clause: str) -> set[int]:
    counts, ideas = categories.plies_in(clause), ideas_of(clause)
    if "steel" in ideas or (counts == {1} and ideas & {"thickness", "each"}):  # 'the thickness of one ply'
        return set()
    return counts | {1} if counts and re.search(r"(?i)\b(?:one|1) (?:or|to|and)\b", clause) else counts


def _mentions(match: Match) -> dict[str, set[Any]]:
    """For some fields, every value that the title and the notes speak of."""
    table, found = match.context.table, defaultdict[str, set[Any]](set)
    for line in (table.topic, *match.context.general_lines):
        for clause in clauses_of(line):
            ideas = ideas_of(clause)
            is_of_wrap = "wrap" in ideas or ("frp" in ideas and categories.mentioned("scheme", clause) == ["U"])
            for name in ("technique", "setup", "loading", *["scheme"] * (line in table.title and is_of_wrap)):
                found[name].update(categories.mentioned(name, clause))
            found["plies"] |= _plies(clause)
            if "frp" in ideas and not ideas & {"crack", "predicted", "calculated"}:
                found["fibre_angle"] |= categories.angles_in(clause) - {0}
    title = " ; ".join([table.topic, *table.title])
    of_frp = [item for item in match.headings if item.field in OF_THE_FRP]
    headers = " ; ".join(f"{item.column.above} {item.name}" for item in of_frp)
    headers = re.sub(r"(?i)\b[abcg]frp\b(?= ;|$)", "", headers)  # bfrp by itself is a width, and no basalt
    found["technique"].update({"NSM"}.intersection(categories.mentioned("technique", headers)))
    found["scheme"].update({"U"}.intersection(categories.mentioned("scheme", headers)))
    found["fibre"].update(categories.mentioned("fibre", f"{title} ; {headers}"))
    forms = categories.mentioned("form", f"{title} ; {headers}")
    if forms == ["sheet"] or re.search(_PRECURED, f"{title} {headers}"):
        found["form"].update(forms)
    found["section"].update(categories.mentioned("section", title) if "beam" in ideas_of(title) else ())
    return {name: values for name, values in found.items() if name in match.fields}


def _shapes(match: Match) -> set[str]:
    """Of the concrete's samples, by a column of 'cube' and 'cylinder', or else by the notes."""
    for heading in match.unread:
        labels = (
            [text for text in heading.column.labels if not is_blank(text)] if len(heading.column.labels) < 9 else []
        )
        if labels and all(ideas_of(text) & _SHAPES for text in labels):
            return _SHAPES.intersection(ideas_of(" ".join(labels)))
    notes = " ".join(match.context.lines)
    return {"cube"} if ideas_of(notes) & _SHAPES == {"cube"} and not _CONVERTED.search(notes) else set()


def _heed_shapes(match: Match) -> None:
    fc = match.heading_of("fc")
    if fc is None or fc.is_settled or "cylinder" in fc.ideas or "fc_cube" in match.named:
        return
    if (shapes := _shapes(match)) == {"cube"}:
        fc.settle("fc_cube")
        match.rules[fc.column.header] = replace(match.rules[fc.column.header], field="fc_cube")
        match.notes.append(f"'{fc.column.header}' is read as a cube strength, as the table says")
    elif "cube" in shapes:
        match.ask(f"column {fc.column} mixes cube and cylinder strengths; move the former to a column named fc_cube")


def _is_stiff(modulus: Heading) -> bool:
    return bool(modulus.numbers.max(initial=0) * size_of(modulus.units[0], "MPa") > _ONLY_CARBON)


def read_notes(match: Match, set_by_user: set[str]) -> None:
    known = match.named | set_by_user
    known |= {"fc", "fc_cube"} if known & {"fc", "fc_cube"} else set()
    mentions = {name: values for name, values in _mentions(match).items() if name not in known}
    single = {
        name: min(values) for name, values in mentions.items() if len(values) == 1 and (name, values) != ("plies", {1})
    }
    moduli = [item for item in match.headings if item.field == "E_f" and units_for(match.fields["E_f"], item.units)]
    if single.get("fibre", "carbon") != "carbon" and any(_is_stiff(item) for item in moduli):
        del single["fibre"]
    given = single | settings(match.context.general_lines, match.kind)
    match.constants = {name: value for name, value in given.items() if name not in known}
    if match.constants:
        listed = ", ".join(f"{name} = {value}" for name, value in match.constants.items())
        match.notes.append(f"from the words round the table, for every test: {listed}")
    if len(mentions.get("setup", ())) > 1:
        answers = (Answer(f"if all are {value}", set={"setup": value}) for value in ("single-lap", "double-lap"))
        match.ask("the notes speak of both single-lap and double-lap tests; add a column named setup", *answers)
    if len(mentions.get("technique", ())) > 1 and not any("technique" in rule.fields for rule in match.rules.values()):
        answers = (Answer(f"if all are {value}", set={"technique": value}) for value in sorted(mentions["technique"]))
        match.ask("the notes speak of several techniques, but no column tells them; add one named technique", *answers)
    if len(mentions.get("plies", ())) > 1 and match.kind.required:
        question = "the notes speak of several numbers of plies, but no column gives them; add one named plies"
        match.ask(question, Answer("if t_f is the whole thickness", set={"plies": "1"}))
    _heed_shapes(match)
    match.named |= match.constants.keys()
