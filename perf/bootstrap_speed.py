"""Bootstrap refits on li-bond, against a plain loop of lmfit.minimize over the same resamples.

python perf/bootstrap_speed.py [RESAMPLES]        after `frpdb fetch li-bond`; the store is $FRPDB_DB
"""

import sys
from time import perf_counter

import lmfit
import numpy as np

from frpdb.api.calibrating import calibrate
from frpdb.calibration.bootstrap import resampled_values, times_drawn
from frpdb.calibration.running import silent

CASES = {"bond/chen-teng-2001": "alpha", "bond/fib-90-2019": "k,s_0"}


def lmfit_loop(fit, count):
    """Given every fair advantage: the bare function on arrays, and a start at the full fit."""
    objective = fit.objective
    start = lmfit.create_params(**dict(zip(objective.names, fit.values, strict=True)))

    def residuals(parameters, columns, test):
        return np.log(test / objective.model.run(columns, parameters.valuesdict())["P_u"])

    values = []
    for index in range(count):
        rows = np.repeat(np.arange(len(objective.test)), times_drawn(objective, 0, index).astype(int))
        columns = {name: column[rows] for name, column in objective.columns.items()}
        found = lmfit.minimize(residuals, start, args=(columns, objective.test[rows]))
        values.append(list(found.params.valuesdict().values()))
    return np.array(values)


def timed(function, *arguments):
    began = perf_counter()
    return function(*arguments), perf_counter() - began


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
    for model, free in CASES.items():
        fit = calibrate(model, free=free, dataset="li-bond", cv="none").fit
        expected, loop = timed(lmfit_loop, fit, count)
        serial, one_thread = timed(resampled_values, fit, count, 0, silent, 1)
        values, all_threads = timed(resampled_values, fit, count, 0, silent)
        gaps = np.max(np.abs(values - expected) / expected.std(axis=0), axis=1)
        ends = np.subtract(*(np.quantile(found, [0.025, 0.975], axis=0) for found in (values, expected)))
        print(f"{model}, {free}: {count} refits; the lmfit loop takes {loop:.2f} s")
        print(f"  one thread {loop / one_thread:.1f} times faster, all threads {loop / all_threads:.1f} times")
        print(f"  largest difference from lmfit: {gaps.max():.1g} standard errors, over 0.05 in {(gaps > 0.05).sum()}")
        print(f"  in the ends of the 95% intervals: {np.max(np.abs(ends) / expected.std(axis=0)):.1g}")
        print(f"  threads agree: {(serial == values).all()}")
