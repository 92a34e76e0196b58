"""Exports of testing machines, and gauges that fail. Every record is synthetic, from the closed form."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from frpdb.api.bond_slip import fit_bond_slip
from frpdb.errors import FrpdbError
from frpdb.ingest.loggers import blocks, cleaning
from frpdb.ingest.loggers.curves import read_curves

PAIR = {"slip": ["LVDT1", "LVDT2"]}
BLUEHILL = """"Probe : Breite";"50,0";"mm"

Ergebnistabelle 1
;Maximale Kraft;Verfahrweg bei Bruch
;(kN);(mm)
"1";"10,9";"2,1"

Zeit;Verfahrweg;Kraft;Weg (Dehnung 1)
(s);(mm);(kN);(mm)
"""
MTS = """
Data Acquisition\t\t\tTime:\t102.01\tSec\t3/4/2021 10:17:00 AM
Time\tAxial Force Command\tAxial Force\tAux LVDT
Sec\tkN\tkN\tmm
"""
CATMAN = """HBM_CATMAN_DATAFILE_40

13.11.2026
CHANNELS: 4

Time  1 - default sample rate\tWA10_frei\t1_U10M\tWA10
s\tmm\tkN\tmm
dt =5 ms\tdt =5 ms\tdt =5 ms\tdt =5 ms
Hardware time\tDisplacement transducer 10 mm\tForce transducer 50 kN\tDisplacement transducer 10 mm
0\t0\t0,5\t0
Filter: 5 Hz\tFilter: 5 Hz\tFilter: 5 Hz\tFilter: 5 Hz

"""


def noisy(values, error, seed=0):
    return values + np.random.default_rng(seed).normal(0, error, np.shape(values))


@pytest.fixture(scope="module")
def log(Plate):
    """It idles for 30 readings before the test, and again after failure."""
    slip, load = Plate().record(400)
    slip, load = np.r_[np.zeros(30), slip, np.full(30, 1.7)], np.r_[np.zeros(30), load, np.zeros(30)]
    return pd.DataFrame({"time": np.arange(460) / 2, "other": slip + load / 9e3, "load": load / 1e3, "slip": slip})


def lines(frame, **style):
    return frame.to_csv(header=False, index=False, lineterminator="\n", **style)


def read(text, encoding="utf-8", **options):
    Path("log.txt").write_text(text, encoding=encoding)
    notes = []
    return read_curves("log.txt", notes, **options), " ".join(notes)


def cleaned(log, header, *channels, **options):
    """The points of a record with these channels after its time and load, and all that is said of it."""
    table = pd.DataFrame(np.column_stack([log.time, *channels]))
    (curve,), notes = read(f"Time (s),Load (kN),{header}\n{lines(table)}", **options)
    more = []
    return cleaning.load_slip("log", curve.frame, more)[0], " ".join([notes, *more])


def assert_on_curve(points, log, reach=0.9, offset=0):
    slip = points.slip - offset
    assert points.value == approx(1e3 * np.interp(slip, log.slip[30:430], log.load[30:430]), abs=200)
    assert slip.max() > reach


EXPORTS = {
    "bluehill": lambda log: BLUEHILL + lines(log, sep=";", decimal=",", quoting=1),
    "mts": lambda log: (
        "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n"
        + "".join(MTS + lines(log.assign(time=log.time % 51)[at : at + 153], sep="\t") for at in range(0, 460, 153))
    ),
    "catman": lambda log: CATMAN + lines(log, sep="\t", decimal=","),
    "double-spaced": lambda log: EXPORTS["bluehill"](log).replace("\n", "\n\n"),
    "french": lambda log: (
        "Essai;A1\n\nTemps;Déplacement traverse;Charge;Glissement\n(s);(mm);(kN);(mm)\n"
        + lines(log, sep=";", decimal=",")
    ),
    "chinese": lambda log: "编号,A1\n时间(s),横梁位移(mm),试验力(kN),加载端滑移(mm)\n" + lines(log),
    "summary": lambda log: f"Time (s),Load FEM (kN),Load test (kN),Slip (mm)\n{lines(log)}Max,1,10.9,1.7\n",
    "backward": lambda log: "Time (s),Stroke (mm),Load (kN),Slip (mm)\n" + lines(log[::-1]),
    "spaces": lambda log: (
        "# A1\nTime   Stroke   Load   Slip\n[s]   [mm]   [kN]   [mm]\n"
        + lines(log, float_format="%.8e").replace(",", "   ")
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_the_readings_are_found_in_an_export(log, name):
    (curve,), notes = read(EXPORTS[name](log))
    assert curve.frame.load.tolist() == approx((1e3 * log.load).tolist())
    assert curve.frame.slip.tolist() == approx(log.slip.tolist())
    assert "0 to 10.89 kN" in notes and "Not used" in notes


def test_a_remark_after_every_reading_does_not_start_the_search_for_a_header_anew(log, monkeypatch):
    searched = []
    monkeypatch.setattr(blocks, "_are_names", searched.append)
    (curve,), _ = read("Time (s),Stroke (mm),Load (kN),Slip (mm)\n" + lines(log).replace("\n", "\nheld,,,\n"))
    assert curve.frame.slip.dropna().tolist() == approx(log.slip.tolist())
    assert len(searched) < len(log)


def test_tests_below_one_another_are_told_apart(log):
    curves, _ = read(2 * (BLUEHILL + lines(log, sep=";", decimal=",") + "\n"))
    assert [(curve.name, len(curve.frame)) for curve in curves] == [("log.txt, test 1", 460), ("log.txt, test 2", 460)]


def test_the_machine_s_travel_is_not_taken_while_another_gauge_may_be_the_slip(log):
    with pytest.raises(FrpdbError, match=r"could be 'Stroke \(mm\)' or 'WA10 \(mm\)'"):
        read("Time (s),Stroke (mm),Load (kN),WA10 (mm)\n" + lines(log))


@pytest.mark.parametrize("mark", [-1000000, "+OVER"])
def test_marks_of_overload_are_no_readings(log, mark):
    (curve,), notes = read(CATMAN + lines(log.assign(slip=log.slip.astype(object).mask(log.slip > 1, mark)), sep="\t"))
    assert len(curve.frame) == 430 and "left out 30 of 460" in notes


@pytest.mark.parametrize(
    ("second", "words"),
    [
        (lambda slip: -slip, "runs negative in 'LVDT2 (mm)'"),
        (lambda slip: 0 * slip, "'LVDT2 (mm)' never moves"),
        (lambda slip: np.nan * slip, "'LVDT2 (mm)' never moves"),
        (lambda slip: slip / 100, "'LVDT2 (mm)' hardly moves"),
        (lambda slip: slip.clip(upper=0.15), "'LVDT2 (mm)' sticks"),
        (lambda slip: slip.mask(slip < 0.04, 0), "'LVDT2 (mm)' sticks"),
        (lambda slip: slip.mask(slip > 0.1), "'LVDT2 (mm)' sticks or fails"),
    ],
)
def test_only_sound_gauges_are_averaged(log, second, words):
    slips = noisy(log.slip, 3e-4), noisy(second(log.slip), 3e-4, seed=1)
    points, notes = cleaned(log, "LVDT1 (mm),LVDT2 (mm)", log.load, *slips, columns=PAIR)
    assert_on_curve(points, log)
    assert words in notes


def test_gauges_on_a_plate_that_rotates_are_both_kept(log):
    slips = noisy(1.15 * log.slip, 3e-4), noisy(0.85 * log.slip, 3e-4, seed=1)
    assert_on_curve(cleaned(log, "LVDT1 (mm),LVDT2 (mm)", log.load, *slips, columns=PAIR)[0], log)


@pytest.mark.parametrize(("gain", "knock"), [(1, 0.5), (25.4, 0)])
def test_gauges_that_disagree_are_not_averaged(log, gain, knock):
    second = gain * log.slip + knock * (log.slip > 0.1)
    with pytest.raises(FrpdbError, match="disagree"):
        cleaned(log, "LVDT1 (mm),LVDT2 (mm)", log.load, log.slip, second, columns=PAIR)


@pytest.mark.parametrize(("sign", "zero", "first"), [(1, -1.4, 0), (-1, 4, 0), (1, -25, 0), (1, 6, 0), (1, -1.4, 36)])
def test_a_tared_or_inverted_record(log, sign, zero, first):
    """The last case was tared under load, and shows its true zero only after failure."""
    points, notes = cleaned(log[first:], "Slip (mm)", noisy(zero + sign * log.load, 0.02)[first:], log.slip[first:])
    assert_on_curve(points, log)
    assert "the load cell rests at" in notes


def test_a_taring_in_mid_test_is_undone_and_a_dropout_is_left_out(log):
    tared, dropped = log.load - log.load[50] * (log.index >= 50), log.load.mask(log.index.isin(range(50, 56)), 0)
    cases = {
        "tared under": tared,
        "6 where the load drops": dropped,
        "6 readings that leap": dropped + 4 * (log.load - dropped),
    }
    for words, load in cases.items():
        points, notes = cleaned(log, "Slip (mm)", noisy(load, 0.02), log.slip)
        assert_on_curve(points, log)
        assert words in notes


def test_a_gauge_that_falls_off_at_failure_keeps_its_sign(log):
    assert_on_curve(cleaned(log, "Slip (mm)", log.load, log.slip.mask(log.slip > 1, -40))[0], log)


def test_readings_of_a_stuck_gauge_or_a_saturated_cell_are_left_out(log):
    points, notes = cleaned(log, "Slip (mm)", log.load, noisy(log.slip.mask(log.slip.between(0.04, 0.09), 0.04), 3e-4))
    assert_on_curve(points, log)
    assert "since the slip gauge sticks" in notes
    points, notes = cleaned(log, "Slip (mm)", noisy(log.load, 0.02).clip(upper=10), log.slip)
    assert_on_curve(points, log, reach=0.14)
    assert "at the load cell's limit" in notes


@pytest.mark.parametrize(("start", "message"), [(0.6, "at the free end"), (9, "never moves")])
def test_a_slip_that_ignores_the_load_is_refused(log, start, message):
    with pytest.raises(FrpdbError, match=message):
        cleaned(log, "Slip (mm)", log.load, noisy((log.slip - start).clip(lower=0), 3e-4))


def test_zeros_are_given_as_the_inverted_file_has_them(log, Plate):
    frame = pd.DataFrame({"load": -800 - 1e3 * log.load, "slip": 12 - log.slip})[40:430:4]
    fit = fit_bond_slip(frame, load_zero=-800, slip_zero=12, **Plate().geometry)
    assert fit.coefficients.value.to_dict() == approx(Plate().truth, rel=0.01)


def test_failed_strain_gauges_are_left_out_and_a_reversed_one_is_turned(Plate):
    plate, x = Plate(), np.array([10.0, 25, 40, 55, 70, 90, 120])
    loads, true = map(np.array, zip(*(plate.strains(slip, x) for slip in np.linspace(0.002, 0.6, 60)), strict=True))
    strains = noisy(true * [1, 0, 1, -1, 1, 1, 1], 8e-6)
    strains[:, 2], strains[45:, 0] = strains[:, 2].clip(max=1.5e-3), 0.025
    frame = pd.DataFrame({"load": loads.repeat(7), "x": np.tile(x, 60), "strain": strains.ravel()})
    notes = []
    places, found, _ = cleaning.strain_profiles("log", frame, plate.EA, notes)
    assert places.tolist() == [0, 10, 55, 70, 90, 120]
    same = np.abs(found[:, :1] - loads / plate.EA).argmin(axis=1)
    assert np.nanmax(np.abs(found[:, 1:] - true[same][:, [0, 3, 4, 5, 6]])) < 5e-5
    assert "25 mm never moves" in " ".join(notes)
