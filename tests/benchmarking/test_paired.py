import numpy as np
import pandas as pd
import pytest
from scipy import stats

from frpdb.benchmarking.intervals import effective_studies
from frpdb.benchmarking.paired import compare
from frpdb.benchmarking.study_sums import StudySums
from frpdb.errors import FrpdbError

INTERVALS = ["mean_low", "mean_high", "cov_low", "cov_high", "gap_low", "gap_high"]


def synthetic(rng, studies, models, size=8):
    """Equally good models: the log ratio has a variance of 0.03 between studies and 0.02 within."""
    groups = np.repeat(np.arange(studies), rng.integers(1, 2 * size, studies))
    shared = rng.normal(0, 0.1, (studies, 1))[groups] + rng.normal(0, 0.1, (len(groups), 1))
    own = rng.normal(0, 0.02**0.5, (studies, models))[groups] + rng.normal(0, 0.1, (len(groups), models))
    return pd.DataFrame(np.exp(shared + own)).add_prefix("m"), pd.Series(groups)


def test_estimates_and_order():
    table = compare(pd.DataFrame({"wide": [1, 2, 3], "narrow": [9, 10, 11]}), pd.Series(["a", "b", "c"]))
    assert list(table.index) == ["narrow", "wide"]
    assert table[["rank", "mean", "cov", "gap"]].to_numpy() == pytest.approx(
        np.array([[1, 10, 0.1, 0], [2, 2, 0.5, 0.4]])
    )


def test_sums_give_what_the_rows_give():
    ratios, groups = synthetic(np.random.default_rng(0), 6, 2)
    without = StudySums.of(ratios.to_numpy(), groups).without_each()
    for study in range(6):
        rest = ratios[groups != study]
        assert without.mean[study] == pytest.approx(rest.mean().to_numpy())
        assert without.cov[study] == pytest.approx((rest.std() / rest.mean()).to_numpy())


def test_interval_of_the_mean_is_students_where_each_test_is_a_study():
    ratio = np.random.default_rng(1).normal(1, 0.1, 200)
    line = compare(pd.DataFrame({"m": ratio}), pd.Series(range(200)), draws=4000).iloc[0]
    low, high = stats.t.interval(0.95, 199, ratio.mean(), stats.sem(ratio))
    assert line.mean_high - line.mean_low == pytest.approx(high - low, rel=0.03)


def test_error_rates_among_equally_good_models():
    rng = np.random.default_rng(2)
    tables = [compare(*synthetic(rng, 40, 8), draws=300, seed=seed) for seed in range(150)]
    lines = pd.concat(tables)
    mean, cov = np.exp(0.05 / 2), np.sqrt(np.expm1(0.05))
    assert 0.92 < ((lines.mean_low < mean) & (mean < lines.mean_high)).mean() < 0.985
    assert 0.92 < ((lines.cov_low < cov) & (cov < lines.cov_high)).mean() < 0.985
    assert np.mean([table.distinct.any() for table in tables]) <= 0.08


def test_pairing_finds_a_difference_that_overlapping_intervals_hide():
    ratios, groups = synthetic(np.random.default_rng(3), 60, 1)
    table = compare(ratios.assign(worse=ratios.m0**1.05), groups)
    assert table.cov_low["worse"] < table["cov"]["m0"]
    assert table.distinct.to_dict() == {"m0": False, "worse": True}


def test_a_fitted_model_makes_no_other_worse():
    ratios, groups = synthetic(np.random.default_rng(3), 60, 1)
    table = compare(ratios.assign(same=ratios.m0 * 2, refit=ratios.m0**0.5), groups, fitted=["refit"])
    assert list(table.index) == ["m0", "same", "refit"]
    assert not table.distinct.any()


def test_more_models_widen_the_gap_intervals():
    ratios, groups = synthetic(np.random.default_rng(4), 60, 20)
    among_many = compare(ratios, groups)
    alone = compare(ratios[among_many.index[:2]], groups)
    margins = [(table.gap_high - table.gap).iloc[1] for table in (among_many, alone)]
    assert margins[0] > 1.5 * margins[1]


def test_repeating_the_rows_of_a_study_adds_no_certainty():
    ratios, groups = synthetic(np.random.default_rng(5), 30, 3)
    repeated = compare(*(pd.concat([part] * 10, ignore_index=True) for part in (ratios, groups)))
    assert repeated[INTERVALS].to_numpy() == pytest.approx(compare(ratios, groups)[INTERVALS].to_numpy(), rel=0.01)


def test_models_that_differ_by_a_factor_tie():
    ratios, groups = synthetic(np.random.default_rng(6), 30, 1)
    table = compare(ratios.assign(design=ratios.m0 * 1.37), groups)
    assert list(table["rank"]) == [1, 1]
    assert not table.distinct.any()


@pytest.mark.parametrize("fitted", [False, True])
def test_tied_models_keep_their_order_whatever_the_rounding(fitted):
    ratios, groups = synthetic(np.random.default_rng(6), 30, 1)
    tied = pd.DataFrame({f"times {k}": ratios.m0**2 * k / 7 for k in range(1, 13)})
    table = compare(tied.join(ratios), groups, fitted=tied.columns if fitted else ())
    assert list(table.index) == ["m0", *tied.columns]


@pytest.mark.parametrize("sizes", [[], [1], [50], [10, 10, 10, 10], [500] + [2] * 30])
def test_too_few_studies_give_no_verdict(sizes):
    groups = pd.Series(np.repeat(np.arange(len(sizes)), sizes))
    ratios = pd.DataFrame(np.random.default_rng(7).lognormal(0, [0.1, 0.5], (len(groups), 2)))
    table = compare(ratios, groups)
    assert table[["gap_low", "gap_high"]].isna().all(axis=None)
    assert table.cov_low.notna().all() == (len(groups) > 1)
    assert list(table.distinct) == [False, False]


def test_effective_studies():
    assert effective_studies(pd.Series(list("abcde") * 3)) == 5
    assert effective_studies(pd.Series(list("aaab"))) == pytest.approx(16 / 10)


def test_the_seed_decides_and_the_order_of_rows_does_not():
    ratios, groups = synthetic(np.random.default_rng(8), 20, 3)
    table = compare(ratios, groups)
    pd.testing.assert_frame_equal(compare(ratios.iloc[::-1], groups), table)
    assert not compare(ratios, groups, seed=1).equals(table)


def test_rows_that_a_model_lacks_are_refused():
    with pytest.raises(FrpdbError, match="every model"):
        compare(pd.DataFrame({"a": [1, 2], "b": [1, np.nan]}), pd.Series(["x", "y"]))
