"""Models set against each other on the same tests."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from frpdb.benchmarking.best import shown_worse, standardised_differences
from frpdb.benchmarking.intervals import FEWEST_STUDIES, ROUNDING, Z_95, intervals, widened
from frpdb.benchmarking.study_sums import StudySums, jackknife_error
from frpdb.errors import FrpdbError
from frpdb.support.arrays import Array, Mask


def ranks(cov: Array, rivals: Mask) -> Array:
    """From 1 for the least CoV, with ties; NaN for a model that is not among the `rivals`."""
    return np.where(rivals, 1 + (cov[:, None] > cov[rivals] + ROUNDING).sum(axis=1), np.nan)


def compare(
    ratios: pd.DataFrame, groups: pd.Series, *, fitted: Collection[str] = (), draws: int = 1000, seed: int = 0
) -> pd.DataFrame:
    """Models (the columns of test / predicted in `ratios`) in order of CoV, with 95% intervals.

    `groups` is matched to `ratios` by index, and may hold more rows. The `fitted` models come last, with no rank, and
    no model is measured against them. `gap` is the CoV less that of the best model, with intervals that hold for all
    pairs at once. `distinct` is true for a model that is shown to be worse than the best. With too few studies it is
    false and the gap has no interval: nothing is shown either way.
    """
    values = ratios.to_numpy(float)
    groups = groups if groups.index.equals(ratios.index) else groups.reindex(ratios.index)
    if not (np.isfinite(values) & (values > 0)).all() or groups.isna().any():
        raise FrpdbError("A paired comparison needs a study, and a positive ratio from every model, on every row.")
    rivals = ~ratios.columns.isin(list(fitted))
    mean = cov = log_sd = gap = margin = np.full(len(rivals), np.nan)
    distinct = np.zeros(len(rivals), bool)
    if values.size:
        sums, logs = StudySums.of(values, groups), StudySums.of(np.log(values), groups)
        mean, cov, log_sd = sums.mean, sums.of_all().cov, logs.of_all().sd
    if len(values) > 1 and rivals.any():
        best = int(np.where(rivals, cov, np.inf).argmin())
        gap = np.where(np.abs(cov - cov[best]) > ROUNDING, cov - cov[best], 0)
        if sums.effective_studies >= FEWEST_STUDIES:
            margin = margin_of_gaps(sums, best, draws, seed)
            distinct = shown_worse(sums, logs, rivals, draws, seed) & (gap > 0)
    columns = {"rank": ranks(cov, rivals), "mean": mean, "cov": cov, "log_sd": log_sd, "gap": gap}
    table = pd.DataFrame(columns | {"gap_low": gap - margin, "gap_high": gap + margin, "distinct": distinct})
    table = table.join(pd.DataFrame(intervals(values, groups, draws=draws, seed=seed)))
    order = np.lexsort((ranks(cov, np.ones_like(rivals)), ~rivals))  # by rank, lest rounding reorder tied models
    return table.set_axis(pd.Index(ratios.columns, name="model")).iloc[order]


def margin_of_gaps(sums: StudySums, best: int, draws: int, seed: int) -> Array:
    """As many standard errors as cover the differences of all pairs in 95% of the draws."""
    differences, errors = standardised_differences(sums.resampled(draws, seed).cov)
    z = max(Z_95, float(np.quantile(differences.max(axis=(0, 1)), 0.95)))
    without = sums.without_each().cov
    error = np.maximum(errors[best], jackknife_error(without - without[:, [best]]))
    return widened(z, sums.effective_studies) * np.where(error > ROUNDING, error, 0)
