"""From a recipe and the store to a folder with the report in it."""

import re
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from frpdb import __version__
from frpdb.auditing.rules import audit_table
from frpdb.benchmarking.groups import study_groups
from frpdb.benchmarking.overlap import Overlap
from frpdb.calibration.core.objective import Progress
from frpdb.calibration.recipe import Recipe, load_recipe, shipped_recipes
from frpdb.calibration.saved import stale_notices
from frpdb.errors import FrpdbError
from frpdb.models import FAMILIES, Model
from frpdb.output.folders import drafting
from frpdb.reporting.analysis import FamilyAnalysis
from frpdb.reporting.document import Block, Link, Plot, Section, Table, Text
from frpdb.reporting.pages import literature, methods, safety, summary
from frpdb.reporting.pages.calibration import refit_link, refits_with_pages
from frpdb.reporting.pages.data import data_page
from frpdb.reporting.pages.family.factors import factors, gains_of_guidelines
from frpdb.reporting.pages.family.page import family_page, predictions
from frpdb.reporting.pages.own_tests import OwnTests, own_tests_section
from frpdb.reporting.recipe import ReportRecipe
from frpdb.reporting.render.exports import write_figure, write_tables
from frpdb.reporting.render.html import html
from frpdb.reporting.render.latex import bibtex
from frpdb.reporting.render.markdown import brief_plots, markdown
from frpdb.selection import available_datasets, select_tests
from frpdb.selection.errata import errata_in_force
from frpdb.selection.model_files import resolve_models
from frpdb.store.location import StorePath
from frpdb.support.workers import Background

_SHARED_COLUMNS = ["id", "dataset", "study", "duplicate_of", "impossible", "excluded", "left_out", "as_published"]


@dataclass(frozen=True)
class Report:
    pages: list[Section]  # the summary first
    findings: list[str]  # for the terminal
    predictions: dict[str, pd.DataFrame]
    cited: list[str]


def _calibrations(recipe: ReportRecipe) -> dict[str, Recipe]:
    """By a name that is fit for files."""
    if recipe.calibrations is None:
        return shipped_recipes()
    found: dict[str, Recipe] = {}
    for given in recipe.calibrations:
        name = re.sub(r"[^A-Za-z0-9_]+", "-", Path(given).name.removesuffix(".toml").removesuffix(".json"))
        found[name if name not in found else f"{name}-{len(found)}"] = load_recipe(given)
    return found


def _select(
    recipe: ReportRecipe, calibrations: Sequence[Recipe], db: StorePath
) -> tuple[dict[str, list[Model]], dict[str, pd.DataFrame]]:
    """The models by family, and their tests by kind."""
    models = resolve_models(recipe.models)
    if recipe.calibrations is not None:  # a calibration that was asked for brings its family's page
        reported = {model.family.name for model in models}
        models += {fit.model.id: fit.model for fit in calibrations if fit.model.family.name not in reported}.values()
    if not models:
        raise FrpdbError("The report recipe names no model.")
    families = {name: chosen for name in FAMILIES if (chosen := [m for m in models if m.family.name == name])}
    kinds = dict.fromkeys(FAMILIES[name].kind for name in families)
    tests = {kind: select_tests(kind, db, recipe.datasets, recipe.where.get(kind)) for kind in kinds}
    tests = {kind: table for kind, table in tests.items() if len(table)}
    if not tests:
        raise FrpdbError(
            "No test is selected for these models. `frpdb datasets` shows what there is; check any filter."
        )
    return {name: chosen for name, chosen in families.items() if FAMILIES[name].kind in tests}, tests


def compose(
    recipe: ReportRecipe,
    db: StorePath,
    command: str,
    advance: Progress,
    ready: Callable[[Section], Section] = lambda s: s,
    background: Background | None = None,
) -> Report:
    """Each part that has figures is passed through `ready` as soon as it is made, so that drawing can begin."""
    calibrations = _calibrations(recipe)
    families, tests = _select(recipe, list(calibrations.values()), db)
    fits = {name: {k: fit for k, fit in calibrations.items() if fit.model.family.name == name} for name in families}
    # A user's calibration may be of a formula, which cannot be sent to another process.
    refitting = background if background and recipe.calibrations is None else Background()
    for name in families:
        refitting.add(name, partial(refits_with_pages, fits[name], tests[FAMILIES[name].kind], recipe))
    is_all = not (recipe.datasets or recipe.where)
    shared = {
        kind: {"groups": study_groups(table, kind), "overlap": Overlap(kind, db, table if is_all else None)}
        for kind, table in tests.items()
    }
    rows = pd.concat([table[_SHARED_COLUMNS].assign(kind=kind) for kind, table in tests.items()], ignore_index=True)
    datasets = available_datasets(db).loc[lambda table: table["name"].isin(rows.dataset)]
    rows["origin"] = rows.dataset.map(dict(zip(datasets["name"], datasets.origin, strict=True)))

    analyses, own_tests, refits, gains = [], [], [], dict[str, pd.DataFrame]()
    overview, family_pages, refit_pages = [], [], []
    for done, (name, models) in enumerate(families.items()):
        advance(f"Scoring: {name}", done, len(families) + 1)
        kind = FAMILIES[name].kind
        analysis = FamilyAnalysis(models, tests[kind], recipe.units, seed=recipe.seed, **shared[kind])
        own = OwnTests.of(analysis, set(datasets["name"][datasets.origin == "user"]))
        gains |= gains_of_guidelines(analysis)
        links = [refit_link(key, fit) for key, fit in fits[name].items()]
        family_pages.append(ready(family_page(analysis, own, list(factors(analysis, gains)), links)))
        overview.append(ready(summary.family_section(analysis, own)))
        analyses.append(analysis)
        own_tests += [own] if own else []

    advance("Refitting and auditing", len(families), len(families) + 1)
    for name in families:
        for refit, page in refitting.take(name):
            refits.append(refit)
            refit_pages.append(ready(page))
    audit, errata = audit_table(tests), errata_in_force(db)
    design = safety.guideline_scores(analyses, design=True)
    guidelines = safety.safety_page(analyses, design, ready)
    used = [model for models in families.values() for model in models]
    comparisons = literature.comparisons(tests)
    cited, fingerprint = methods.cited_keys(used, comparisons), methods.fingerprint(tests)
    answers: list[Block | None] = [
        *(Text(notice, caution=True) for notice in stale_notices(recipe.models, db)),
        *summary.what_data(rows, analyses),
        *overview,
        own_tests_section(own_tests) if own_tests else None,
        summary.refits_section(refits, gains, asked_for=recipe.calibrations is not None),
        safety.safety_section(design) if len(design) else None,
        summary.doubts_section(rows, audit, analyses, refits),
        Text(f"frpdb {__version__}; data fingerprint: {fingerprint}", (Link("To reproduce", "methods", "reproduce"),)),
    ]
    pages = [
        Section("index", recipe.title, [block for block in answers if block], tab="Summary"),
        *family_pages,
        *refit_pages,
        *([guidelines] if guidelines else []),
        literature.literature_page(comparisons),
        data_page(rows, datasets, errata[errata.dataset.isin(rows.dataset)], audit),
        methods.methods_page(used, cited, methods.reproduction(command, recipe, fingerprint)),
    ]
    tables = {f"{a.family.name}-predictions": predictions(a) for a in analyses if a.scoring and recipe.tables}
    return Report(pages, summary.for_the_terminal(pages[0]), tables, cited)


def build(
    recipe: ReportRecipe, db: StorePath, folder: Path, command: str, advance: Progress, background: Background
) -> list[str]:
    """Write the report, and give its findings."""
    with drafting(folder) as draft, closing(background):
        plots = []

        def draw(part: Section) -> Section:
            in_markdown = {plot.name for plot in brief_plots(part)} if recipe.markdown else set()
            for plot in (block for block in part.walk() if isinstance(block, Plot)):
                formats = {*recipe.figures, *(["png"] if plot.name in in_markdown else [])}
                background.add(plot.name, partial(write_figure, plot, formats, draft / "figures"))
                plots.append(plot)
            return part

        report = compose(recipe, db, command, advance, draw, background)
        advance("Writing tables", 0, len(plots))
        tables = [block for page in report.pages for block in page.walk() if isinstance(block, Table)]
        write_tables(tables, report.predictions, recipe.tables, draft / "tables")
        pictures = {}
        for name, svg in background.results():
            pictures[name] = svg
            advance("Drawing figures", len(pictures), len(plots))
        texts = html(report.pages, pictures) | {"references.bib": bibtex(report.cited)}
        if recipe.markdown:
            first, *others = report.pages
            texts["README.md"] = markdown(
                Section(first.id, first.title, [*first.blocks, Section("detail", "In detail", [*others])])
            )
        for name, text in texts.items():
            (draft / name).write_text(text, encoding="utf-8")
    return report.findings
