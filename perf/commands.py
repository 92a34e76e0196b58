"""Times commands on a store against importing pandas and DuckDB. Usage: python perf/commands.py STORE

A shared machine's speed drifts, so each run is set against the quicker of two imports, just before and just after it.
"""

import statistics
import sys
import tempfile
from collections.abc import Sequence

from processes import FRPDB, run

from frpdb.models import FAMILIES

RUNS = 5
BASELINE = ("-c", "import pandas, duckdb")


def compare(name: str, commands: Sequence[Sequence[str]]) -> None:
    seconds, ratios = [], []
    for words in commands:
        before, own, after = (run(*arguments)[0] for arguments in (BASELINE, (*FRPDB, *words), BASELINE))
        seconds.append(own)
        ratios.append(own / min(before, after))
    spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
    print(f"{name:24}{statistics.median(seconds):7.2f} s {statistics.median(ratios):7.2f} times ({spread})")


def main(store: str) -> None:
    compare("--help", [["--help"]] * RUNS)
    for family in FAMILIES:
        compare(f"benchmark {family}", [["benchmark", family, "--db", store]] * RUNS)
    compare("audit", [["audit", "--db", store]] * RUNS)
    with tempfile.TemporaryDirectory() as folder:
        reports = [["report", "-o", f"{folder}/{number}", "--db", store] for number in range(RUNS)]
        compare("report", reports)
        compare("report, unchanged", reports)


if __name__ == "__main__":
    main(sys.argv[1])
