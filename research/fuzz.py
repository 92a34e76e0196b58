"""Feeds damaged input to each parser that frpdb has of its own. Anything but a result or a FrpdbError is a finding.

Each case is a sound example with a few random changes, and is the same for the same seed and number. A case that takes
more than ten seconds of processor time is a finding too; the limit needs Linux or macOS.
Usage: python research/fuzz.py [--seed N] [--seconds S] [PARSER ...]
"""

import argparse
import contextlib
import copy
import logging
import math
import re
import signal
import sys
import tempfile
import time
import tomllib
import traceback
import warnings
from collections import Counter
from functools import cache
from pathlib import Path
from random import Random

import tomli_w

import frpdb
from frpdb.calibration.recipe import load_recipe as load_calibration_recipe
from frpdb.fields import KINDS
from frpdb.fields.values import parse_value
from frpdb.ingest.cells import notation
from frpdb.ingest.cells.headers import name_and_units
from frpdb.ingest.cells.numbers import parse_numbers
from frpdb.ingest.columns.doubts import parse_column_options
from frpdb.ingest.importing import preview
from frpdb.ingest.loggers.curves import read_curves
from frpdb.reporting.recipe import load_recipe as load_report_recipe
from frpdb.selection.filtering import matching_rows

ROOT = Path(__file__).resolve().parent.parent
SECONDS_A_CASE = 10
SHEETS = [
    re.sub(r"(?m)^[>?!] .*\n", "", text)
    for file in sorted((ROOT / "tests" / "ingest" / "sheets").glob("*.txt"))
    for text in re.split(r"(?m)^=== .*\n", file.read_text(encoding="utf-8"))[1:]
]
CELLS = sorted({cell for sheet in SHEETS for cell in re.split("[,;\n]", sheet)})
# fmt: off
ODD = [
    "", " ", "0", "-0", "-5", "1e400", "1e-400", "9" * 400, "nan", "inf", "-", '"', "'", "(", ")", "[", "]", ",",
    ".", ";", "%", "=", "×", "@", "/", "\\", "^", "**", "±", "1/0", "0×0", "2Ø0", "Ø8@0", "10^9", "×10^9", "〃",
    "none", "Mean", "٣", "²", "\t", "\n", "\r", "\0", "\x1b[2J", "\ufffd", "\u202e", "İ", "ß", "😀", "written",
    "source_row", "dataset", "id", "mark:fc", "a" * 5000, "(" * 500, "1," * 500, "x." * 500, "-" * 500,
]
FILTERS = [
    "fc > 30 and E_f < 200GPa", "fibre in ('carbon', 'G') and b_f = 2in", "study not like 'P%'", '"mark:fc" is null',
    "P_u / b_f between 0.1 and 5kN", "case when t_f > 1 then true else L_b < 10cm end", "regexp_matches(specimen, '1')",
]
SQL = [
    "unnest([1, 2])", "sum(fc)", "row_number() over ()", "(select 1)", "*", "columns(*)", "null", "::int", "::date",
    "--", "/*", "$1", "?", "[fc]", "{'a': 1}", " or ", " not ", " in ()", "interval 1 day", "x -> x", "error('x')",
    "fc.a",
]
ARITHMETIC = [
    "sqrt(", "min(", "max()", "where(", " if fc else ", "lambda: ", "fc.real", "[0]", "9**9**9", "1j", "'a'", "not ",
    " < ", " and ", "fc := ", "*fc", "k=1", "K", "c", "technique", "== 'EB'", "1/0", "+1" * 3000,
]
VALUES = [
    0, -1, 10**18, 1e308, math.nan, math.inf, True, "", "fc", "bond", "x" * 5000, [], [0], [1, 1], [2, 1], ["", ""],
    [[]], [{}], ["fc", 3], {}, {"": ""}, {"fc": {}}, {"fc": []}, {"value": 0, "why": 0}, {"field": []},
]
# fmt: on
FORMULA = {
    "id": "bond/mine-2026",
    "formula": "b_f * sqrt(2 * G_f * K) * min(1, L_b / L_e)",
    "steps": {"K": "E_f * plies * t_f", "G_f": "c * fc^0.5", "L_e": "sqrt(K / sqrt(fc))"},
    "coefficients": {"c": 0.1},
    "applies": {"technique": ["EB"]},
    "ranges": {"fc": [15, 70]},
    "free": ["c"],
    "level": "mean",
}
MAP_KEYS = {"sheet": "x", "header_rows": [1], "encoding": "cp1252", "decimal": ",", "missing": [-999], "marks": {}}
MAP_KEYS |= {"assume": {"fc": {"value": "30 MPa", "why": "usual"}}, "set": {"plies": 2}, "derive": True}
RULE_KEYS = {"unit": ["mm", "in"], "total": True, "fill": "centred", "alike": ["fc"], "values": {"30": {"fc": 31}}}


def damaged_text(random, text, pieces=()):
    for _ in range(random.choice([1, 1, 2, 3])):
        words = [word.span() for word in re.finditer(r"[\w.]+", text)]
        start = random.randint(0, len(text))
        start, end = random.choice(words) if words and random.random() < 0.6 else (start, start + random.randint(0, 2))
        text = text[:start] + random.choice(pieces if pieces and random.random() < 0.7 else ODD) + text[end:]
    return text


def damaged_table(random, text):
    delimiter = ";" if text.count(";") > text.count(",") / 2 else ","
    rows = [line.split(delimiter) for line in text.splitlines()]
    for _ in range(random.randint(1, 4)):
        row, at, cell = random.choice(rows), random.randrange(8), random.choice(random.choice([ODD, CELLS]))
        match random.choice(["cell", "cell", "cell", "column", "drop column", "drop row", "add row", "turn"]):
            case "cell":
                row[at : at + 1] = [cell]
            case "column":
                rows = rows[:1] + [[*other[:at], cell, *other[at + 1 :]] for other in rows[1:]]
            case "drop column":
                rows = [other[:at] + other[at + 1 :] for other in rows]
            case "drop row":
                rows = [other for other in rows if other is not row] or [[]]
            case "add row":
                rows.insert(at, random.choice(random.choice(SHEETS).splitlines()).split(delimiter))
            case "turn":
                width = max(1, *map(len, rows))
                rows = [
                    list(turned) for turned in zip(*([*other, *[""] * width][:width] for other in rows), strict=True)
                ]
    return "\n".join(map(delimiter.join, rows))


def damaged_settings(random, settings, pieces=()):
    """Parsed TOML with one value, at any depth, replaced, damaged or removed."""
    settings = inner = copy.deepcopy(settings)
    key = random.choice(list(inner))
    while isinstance(inner[key], dict | list) and inner[key] and random.random() < 0.7:
        inner = inner[key]
        key = random.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
    if isinstance(inner[key], str) and random.random() < 0.6:
        inner[key] = damaged_text(random, inner[key], pieces)
    elif random.random() < 0.85:
        inner[key] = random.choice(VALUES)
    else:
        del inner[key]
    return settings


def written(name, content):
    Path(name).write_bytes((content if isinstance(content, str) else tomli_w.dumps(content)).encode())
    return name


def numbers(random):
    text = damaged_text(random, random.choice(CELLS), CELLS)
    parse_numbers([text], random.choice([".", ",", None]))
    name_and_units(text)
    notation.factors(text)
    for read in (notation.read_bars, notation.read_stirrups):
        with contextlib.suppress(ValueError):  # which the importer reports as the cell's fault
            read(text, notation.Custom(random.choice([True, False, None]), random.random() < 0.5))
    parse_value(random.choice(list(KINDS["shear"].fields.values())), text)


def _read_back(reading):
    for table in reading.tables:
        assert isinstance(table.filled, list) and tomllib.loads(table.map_text(False))


def sheets(random):
    text = damaged_table(random, random.choice(SHEETS))
    text = random.choice([text, text, text, text.replace(",", " "), text.replace(",", "\t")])
    options = [damaged_text(random, "fc:MPa=column B", list(KINDS["beam"].fields))] * (random.random() < 0.1)
    _read_back(
        preview(written("t.csv", text), kind=random.choice([None, *KINDS]), columns=parse_column_options(options))
    )


def maps(random):
    file = written("t.csv", random.choice(SHEETS))
    column_map = preview(file).tables[0].map | dict([random.choice(list(MAP_KEYS.items()))])
    header = random.choice(list(column_map["columns"]))
    rule = column_map["columns"][header]
    rule = {"field": rule} if isinstance(rule, str) else rule
    column_map["columns"][header] = rule | dict(random.sample(list(RULE_KEYS.items()), random.randint(0, 2)))
    column_map = (
        damaged_settings(random, column_map, list(KINDS["beam"].fields)) if random.random() < 0.7 else column_map
    )
    _read_back(preview(file, map=written("map.toml", column_map)))


@cache
def _bundled_pullouts():
    return frpdb.list_tests("pullout", db="none.duckdb")


def filters(random):
    matching_rows(_bundled_pullouts(), damaged_text(random, random.choice(FILTERS), SQL + FILTERS), KINDS["pullout"])


def formulas(random):
    file = written("mine.toml", damaged_settings(random, FORMULA, ARITHMETIC))
    frpdb.predict(file, fc=25, b_f=50, t_f=0.2, E_f=200e3, L_b=200)


def recipes(random):
    folder, load = random.choice([("calibration", load_calibration_recipe), ("reports", load_report_recipe)])
    file = random.choice(sorted((ROOT / folder).glob("*.toml")))
    load(written("recipe.toml", damaged_settings(random, tomllib.loads(file.read_text(encoding="utf-8")))))


def loggers(random):
    size = random.choice([3, 12, 60, 400])
    heading = random.choice(
        [
            "Time (s),Load (kN),Slip (mm)",
            "Operator,Kim\nRate,10\n\nZeit,Kraft,Weg\ns,kN,mm",
            "LVDT1 (mm),Load (kN),LVDT2 (mm)",
            "Time,tau (MPa),slip (mm)",
            "Load (kN),SG 20 mm (microstrain),SG 60 mm (microstrain)",
        ]
    )
    readings = (
        f"{at / 10},{12 * math.tanh(4 * at / size) + random.gauss(0, 0.05):.3f},{at / size:.4f}" for at in range(size)
    )
    read_curves(written("log.csv", damaged_table(random, "\n".join([heading, *readings]))), [])


PARSERS = {parser.__name__: parser for parser in (numbers, sheets, maps, filters, formulas, recipes, loggers)}


class TooSlow(BaseException):
    """Not an Exception, so that no handler in frpdb takes it for bad input."""


def _stop(*_):
    raise TooSlow


def run_case(name, seed, number):
    """'read', 'refused', or where and how it went wrong."""
    signal.setitimer(signal.ITIMER_PROF, SECONDS_A_CASE)
    try:
        PARSERS[name](Random(f"{name} {seed} {number}"))
    except frpdb.FrpdbError:
        return "refused"
    except (Exception, TooSlow) as error:
        frames = traceback.extract_tb(error.__traceback__)
        last = next((frame for frame in reversed(frames) if "frpdb" in Path(frame.filename).parts), frames[-1])
        return f"{type(error).__name__} at {Path(last.filename).name}:{last.lineno}"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "read"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parsers", nargs="*", default=list(PARSERS), metavar="PARSER", help=", ".join(PARSERS))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=600, help="of processor time, shared among the parsers")
    parser.add_argument("--case", type=int, help="run only this case, and let its error show")
    options = parser.parse_args()
    logging.getLogger("frpdb").disabled = True
    warnings.simplefilter("ignore", UserWarning)  # frpdb's remarks on odd input are no findings
    signal.signal(signal.SIGPROF, _stop)
    findings = 0
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        if options.case is not None:
            return PARSERS[options.parsers[0]](Random(f"{options.parsers[0]} {options.seed} {options.case}"))
        for name in options.parsers:
            outcomes, end = Counter(), time.process_time() + options.seconds / len(options.parsers)
            while time.process_time() < end:
                outcome = run_case(name, options.seed, number := outcomes.total())
                if outcome not in ("read", "refused", *outcomes):
                    print(f"{name}, case {number}: {outcome}", flush=True)
                    findings += 1
                outcomes[outcome] += 1
            print(f"{name}: {outcomes.total():,} cases, {outcomes['refused']:,} refused", flush=True)
    print(f"Findings: {findings}")
    return int(findings > 0)


if __name__ == "__main__":
    sys.exit(main())
