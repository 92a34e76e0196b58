"""A calibration's page: the coefficients before and after, the refitted curve, and the score on held-out studies."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from frpdb.calibration import Calibration, Recipe, Undetermined
from frpdb.calibration.running import run_recipe
from frpdb.reporting.analysis import FETCH_ADVICE
from frpdb.reporting.document import Block, Bullets, Link, Section, Table, Text
from frpdb.reporting.pages.refitted_curves import refitted_curve
from frpdb.reporting.pages.tables import SCORE_FORMATS, SHOWN_AS, method, score_columns
from frpdb.reporting.recipe import ReportRecipe
from frpdb.support.words import counted


def refit_link(name: str, recipe: Recipe) -> Link:
    return Link(recipe.title or recipe.model.name, f"calibration-{name}")


@dataclass(frozen=True)
class Refit:
    name: str  # fit for files
    recipe: Recipe
    result: Calibration | None
    why_not: str = ""

    @classmethod
    def run(cls, name: str, recipe: Recipe, tests: pd.DataFrame, seed: int, bootstrap: bool) -> "Refit":
        try:
            return cls(name, recipe, run_recipe(replace(recipe, seed=seed), tests, bootstrap=bootstrap, quick=True))
        except Undetermined as error:
            return cls(name, recipe, None, str(error))

    @property
    def link(self) -> Link:
        return refit_link(self.name, self.recipe)


def refits_with_pages(
    recipes: Mapping[str, Recipe], tests: pd.DataFrame, report: ReportRecipe
) -> list[tuple[Refit, Section]]:
    refits = [Refit.run(name, recipe, tests, report.seed, report.bootstrap) for name, recipe in recipes.items()]
    return [(refit, _page(refit, tests, report.units)) for refit in refits]


def _page(refit: Refit, tests: pd.DataFrame, units: str) -> Section:
    notes = Text(refit.recipe.notes, (method("refits", "How coefficients are refitted"),))
    blocks: list[Block]
    if (result := refit.result) is None:
        advice = "" if "frpdb fetch" in refit.why_not else f" {FETCH_ADVICE}"
        blocks = [Text(f"Not fitted. {refit.why_not}{advice}", caution=True), notes]
    else:
        blocks = [Text(_finding(result)), notes, *refitted_curve(refit.name, result, tests, units)]
        blocks += _details(refit.link.page, result)
    return Section(refit.link.page, refit.link.label, blocks, brief=not refit.recipe.model.fitted_on)


def _finding(result: Calibration) -> str:
    opening = f"{result.recipe.model.name} is refitted to {counted(result.data['n'])}"
    if result.held_out is None:
        return f"{opening}. No study is held out, so the refit's accuracy on new tests is unknown."
    before, after = result.before, result.held_out
    return (
        f"{opening} from {counted(result.data['studies'], 'study')}. On studies that the fit did not see, the bias "
        f"goes from {before['mean']:.2f} to {after['mean']:.2f}, and the CoV from {before['cov']:.3f} to "
        f"{after['cov']:.3f}."
    )


def _details(name: str, result: Calibration) -> Iterator[Block]:
    fitted = pd.DataFrame(result.coefficients).T
    headers = {"before": "Before", "value": "After", "stderr": "Standard error", "ci_low": "Low", "ci_high": "High"}
    table = fitted[list(headers)].astype(float).rename(columns=headers).rename_axis("Coefficient").reset_index()
    without = pd.DataFrame([entry.get("without_study") or {} for entry in result.coefficients.values()])
    if "study" in without:
        table = table.assign(**{"Most influential study": without.study, "Without it": without.value.astype(float)})
    methods = "; ".join(result.interval_methods.values())
    yield Table(
        f"{name}-coefficients",
        f"The coefficients, with 95% intervals ({methods or 'none can be given'}).",
        table,
        dict.fromkeys([*headers.values(), "Without it"], "#.3g"),
        brief=True,
        shown_as={"After": "Refitted"},
    )
    stages = {"Before": result.before, "After, in sample": result.after, "Held out": result.held_out}
    scores = pd.DataFrame({stage: values for stage, values in stages.items() if values}).T
    columns = score_columns(scores, "n", "mean", "cov", "r2", "r2_pearson", "unsafe", "fractile_5")
    frame = pd.DataFrame({"Coefficients": scores.index, **columns})
    caption = f"Test / predicted. {result.data['grouping']}"
    yield Table(f"{name}-scores", caption, frame, SCORE_FORMATS, brief=True, shown_as=SHOWN_AS)
    if (design := result.design) and pd.notna(design["design_factor"]):
        below = design["held_out_below_characteristic"]
        yield Text(
            f"By testing, after EN 1990 Annex D: the characteristic value is {design['characteristic_factor']:.2f} "
            f"times the refitted prediction, and the design value {design['design_factor']:.2f} times."
            + (f" Of the held-out tests, {below:.1%} fall below the characteristic value." if pd.notna(below) else "")
        )
    if result.cautions:
        yield Section("cautions", "Cautions", [Bullets(result.cautions)])
