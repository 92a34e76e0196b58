"""Time and memory of the main commands as synthetic tests grow tenfold. Usage: python perf/scaling.py [ROWS ROWS]"""

import sys
import tempfile
from pathlib import Path

import pandas as pd
from processes import FRPDB, run
from synthetic import synthetic_tables

from frpdb.models import FAMILIES


def measure(rows: int, folder: Path) -> pd.DataFrame:
    store = ("--db", folder / "store.duckdb")
    imports = []
    for kind, table in synthetic_tables(rows).items():
        table.to_csv(file := folder / f"synthetic-{kind}.csv", index=False)
        imports.append(run(*FRPDB, "import", file, "--kind", kind, *store))
    costs = {
        "import": (sum(seconds for seconds, _ in imports), max(megabytes for _, megabytes in imports)),
        "audit": run(*FRPDB, "audit", *store),
        "benchmark": run(*FRPDB, "benchmark", *FAMILIES, *store),
        "report": run(*FRPDB, "report", "-o", folder / "report", *store),
    }
    largest = max(page.stat().st_size for page in (folder / "report").glob("*.html"))
    print(f"{rows:,} rows: the largest page is {largest / 1e6:.1f} MB")
    return pd.DataFrame(costs, index=["seconds", "MB"]).T


def main(sizes: list[int]) -> None:
    results = {}
    for rows in sizes:
        with tempfile.TemporaryDirectory() as folder:
            results[f"{rows:,}"] = measure(rows, Path(folder))
    first, *_, last = results.values()
    print(pd.concat({**results, "growth": last / first}, axis=1).round(1).to_string())


if __name__ == "__main__":
    main([int(rows) for rows in sys.argv[1:]] or [10_000, 100_000])
