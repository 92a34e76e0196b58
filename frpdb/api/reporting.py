"""The accuracy report."""

import shlex
from collections.abc import Callable
from pathlib import Path

from frpdb.reporting.freshness import inputs_key, remember, remembered
from frpdb.reporting.recipe import load_recipe
from frpdb.store.location import StorePath
from frpdb.support.notices import notify, showing_notices
from frpdb.support.workers import in_background

MOST_WORKERS = 3


def _command(recipe: str | Path | None, db: StorePath) -> str:
    # Reports are sent to others, so the command names files without the folders of this computer.
    def bare(path: str | Path) -> str:
        return Path(path).name if Path(path).is_absolute() else Path(path).as_posix()

    return shlex.join(["frpdb", "report", *([bare(recipe)] if recipe else []), *(["--db", bare(db)] if db else [])])


def write_report(
    recipe: str | Path | None,
    output: Path,
    db: StorePath,
    advance: Callable[[str, int, int], None],
    *,
    fetch: bool = False,
) -> list[str]:
    """Write the report unless `output` holds it already, and give its findings."""
    plan, command = load_recipe(recipe), _command(recipe, db)
    if fetch:
        from frpdb.ingest.sources.fetch import fetch_missing

        advance("Fetching the public compilations", 0, 1)
        fetch_missing(db)
    key, notices = inputs_key(plan, db, command), list[str]()
    if earlier := remembered(output, key):
        findings, notices = earlier
    else:
        with in_background(MOST_WORKERS, "frpdb.reporting.build") as background:
            from frpdb.reporting.build import build  # only now, so that the workers start meanwhile

            with showing_notices(notices.append):
                findings = build(plan, db, output, command, advance, background)
        remember(output, key, findings, notices)
    for notice in notices:
        notify(notice)
    return findings


def report(
    recipe: str | Path | None = None, *, output: str | Path = "report", db: StorePath = None, fetch: bool = False
) -> Path:
    """Write the accuracy report, with its figures and tables, into the folder `output`. Gives the page's path.

    With `fetch`, the public compilations that the store lacks are first downloaded, as far as they can be had.
    """
    write_report(recipe, Path(output), db, lambda *_: None, fetch=fetch)
    return Path(output) / "index.html"
