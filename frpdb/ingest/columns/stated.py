"""The numbers that a title or a note gives for every test: 'Ef = 230 GPa', 'a span of 2.1 m', 'plate 50 × 1.2 mm'."""

import re
from collections import defaultdict
from collections.abc import Iterator

from frpdb.errors import FrpdbError
from frpdb.fields import Field, Kind
from frpdb.fields.indirect import column_fields
from frpdb.fields.units import usual_spelling
from frpdb.fields.values import implausible, parse_value
from frpdb.ingest.cells import notation
from frpdb.ingest.cells.headers import name_and_units
from frpdb.ingest.cells.numbers import parse_numbers
from frpdb.ingest.cells.words import CALCULATION, ideas_of, read_words
from frpdb.ingest.columns.compounds import split_name, unnamed_parts
from frpdb.ingest.columns.context import clauses_of
from frpdb.ingest.columns.spellings import RESULTS, SUBJECTS, bare_quantity, meaning_of

Stated = tuple[str, str, str]  # a field, a number and its unit

_AMOUNT = r"\d[\d.,]*\d|\d"
_UNIT = r"(?:\^\d|[⁻³⁴⁵⁶])*\s*[^\s,;)]*"
_SETTING = re.compile(
    rf"([^=:：]*?)\s*[=:：]\s*((?:{_AMOUNT})(?:\s*[×x/]\s*(?:{_AMOUNT}))*)\s*({_UNIT})(?=\s*(?:$|[(),.]|\w+ ))"
)
_IN_PROSE = re.compile(
    rf"(?<![A-Za-zА-я\d_.,×/@-])(?<![×x] )({_AMOUNT}) ?([A-Za-zА-я]{{1,3}}(?:/mm)?[²2]?)(?![A-Za-z])"
)
_SIZE = re.compile(r"([^\d]*?)(\d[\d.,]*(?:\s*[×x]\s*\d[\d.,]*){1,2}) ?([A-Za-zм]{1,2})\b")
_WITH_POWER = re.compile(
    r"(?<![A-Za-z\d_.,-])\d{1,3}(?:[.,]\d{1,6})?(?: ?[×x*·] ?10(?:\^[1-6]|[²³⁴⁵⁶])|[eE]\+?0?[1-6])(?!\d)"
)
_LONGEST_CLAUSE = 300
_MOST_WORDS = 6  # before a number, that may name it


def _amount(text: str, unit: str, target: Field) -> str | None:
    """A number from a note, with its unit, if it is a plausible value of the field."""
    number = parse_numbers([text], None)
    both_ways = [text.replace(",", "."), re.sub("[.,]", "", text)]  # of 1,200
    readings = both_ways if number.faults else [f"{number.values[0]:.10g}"]
    plausible = []
    for written in (f"{reading} {unit}".strip() for reading in readings):
        try:
            if (unit or not target.unit) and not implausible(target, parse_value(target, written)):
                plausible.append(written)
        except FrpdbError:
            continue
    return plausible[0] if len(plausible) == 1 else None


def _field_named(words: list[str], unit: str, subject: str, kind: Kind) -> str:
    """The field that the last words before a number name, the more of them the better.

    `subject` is what the sentence is about, which tells of what a bare 'E' or 'width' is.
    """
    words = [word for word in words[-_MOST_WORDS:-1] if word.lower() not in ("a", "an", "was", "were", "had")] + words[
        -1:
    ]
    ideas = ideas_of(" ".join(words))
    if ideas & {*CALCULATION, "characteristic", "anchor", "deviation"} or words[-1:] in (["n"], ["N"], ["D"], ["θ"]):
        return ""
    for phrase in (" ".join(words[start:]) for start in range(len(words))):
        is_bare = not read_words(phrase).unknown and bare_quantity(phrase) and subject in ("frp", "concrete")
        for name in (f"{subject} {phrase}", phrase) if is_bare else (phrase,):
            meaning = meaning_of(name, kind.name, (unit,) if unit else ())
            is_clear = not meaning.is_terse or subject in ("beam", "")
            if len(meaning.fields) == 1 and meaning.is_sure and is_clear and not meaning.total:
                return min(meaning.fields) if subject or read_words(phrase).symbols or not meaning.is_terse else ""
    return ""


def _in_clause(clause: str, subject: str, kind: Kind) -> Iterator[Stated]:
    for words, amount, own_unit in _SETTING.findall(clause):
        name, units = name_and_units(words.strip(" (,"))
        unit = own_unit.rstrip(".").strip() if usual_spelling(own_unit.strip()) else "".join(units[:1])
        amounts = notation.factors(amount)
        named = re.split(r"[\s\u3000-\ud7af]+", name) if read_words(name).symbols else [name]
        names = split_name(name, kind) if len(amounts) > 1 else [_field_named(named, unit, subject, kind)]
        if len(names) == len(amounts):
            yield from ((field, text, unit) for field, text in zip(names, amounts, strict=True))
    pieces = _IN_PROSE.split(clause)
    for before, amount, unit, after in zip(pieces[::3], pieces[1::3], pieces[2::3], pieces[3::3], strict=False):
        adjective = re.match(r"\s*(wide|thick|deep)\b", after)
        words = [adjective[1].replace("deep", "depth")] if adjective else before.replace("：", " ").split()
        if usual_spelling(unit) and "=" not in before[-3:]:
            yield _field_named(words, unit, subject, kind), amount, unit
    for before, amount, unit in _SIZE.findall(clause):
        if usual_spelling(unit) and not any(split_name(before, kind)):
            names = unnamed_parts(ideas_of(before), [amount], kind)
            yield from ((field, text, unit) for field, text in zip(names, notation.factors(amount), strict=False))


def _written_out(number: re.Match[str]) -> str:
    """2.4×10^5 as 240000, which cannot be taken for two sizes."""
    return f"{parse_numbers([number[0].replace(',', '.')], '.').values[0]:.10g}"


def _in_line(line: str, kind: Kind) -> Iterator[Stated]:
    subject = ""
    line = _WITH_POWER.sub(_written_out, line)
    line = re.sub(r"\s(?:and|und|et|y|e|ve|и|i)\s(?=\S+\s*=)", "; ", re.sub(r"\bin\.(?= [a-z])", "in", line))
    for clause in clauses_of(re.sub(r"(wide|thick|deep) [x×] ", r"\1 and ", line)):
        ideas = ideas_of(_IN_PROSE.split(clause[:_LONGEST_CLAUSE])[0])
        subjects = sorted(ideas & SUBJECTS or ideas & {"beam"})
        subject = " ".join(subjects) or subject
        yield from _in_clause(clause[:_LONGEST_CLAUSE], subject, kind)


def settings(lines: list[str], kind: Kind) -> dict[str, str]:
    """The inputs for which these lines give one value, and a plausible one."""
    fields, found = column_fields(kind), defaultdict(set)
    for name, amount, unit in (stated for line in lines for stated in _in_line(line, kind)):
        if name and fields[name].type == "number" and name not in RESULTS:
            found[name].add(_amount(amount, unit, fields[name]))
    return {name: value for name, values in found.items() if len(values) == 1 and (value := values.pop())}
