"""Figures of a simulated pull-out test, and of a fitted law with its data and residuals."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from frpdb.calibration.bond_slip.fitting import NOT_FIXED, LawFit
from frpdb.calibration.bond_slip.simulation import Simulation
from frpdb.fields.units import size_of
from frpdb.mechanics.bond_slip.shapes import Law
from frpdb.reporting.figures.style import COLOURS, literal, new_figure

_SLIP, _LOAD, _X = "Loaded-end slip [mm]", "Load [kN]", "Distance from the loaded end [mm]"
_TAU, _STRAIN = "Bond stress [MPa]", "Strain [‰]"
# For each kind of record: what each axis shows, and its stored unit.
_AXES = {
    "load-slip": (("Loaded-end slip", "mm"), ("Load", "N")),
    "tau-slip": (("Slip", "mm"), ("Bond stress", "MPa")),
    "strains": (("Distance from the loaded end", "mm"), ("Strain", "strain")),
    "peaks": (("Bonded length", "mm"), ("Peak load", "N")),
}
_SHOWN = {"SI": {"N": "kN", "strain": "‰"}, "US": {"mm": "in", "N": "kip", "MPa": "ksi", "strain": "‰"}}


def _axis(name: str, stored: str, units: str) -> tuple[str, float]:
    """Its label, and the size of the shown unit."""
    shown = _SHOWN[units].get(stored, stored)
    return f"{name} [{shown}]", size_of(shown, stored)


def _draw_laws(panel: Any, laws: Sequence[tuple[str, Law, str]], units: str = "SI") -> None:
    """Each law with its label and line style, over the slips at which the first one matters."""
    first = laws[0][1]
    (x_label, length), (y_label, stress) = (_axis(*axis, units) for axis in _AXES["tau-slip"])
    slips = np.geomspace(first.s_0, first.breaks[-1], 200)
    reach = 1.2 * slips[first.stress(slips) - first.friction > 0.02 * first.tau_max].max(initial=first.s_0)
    for (label, law, style), colour in zip(laws, cycle(COLOURS)):
        slip = np.union1d(np.linspace(0, reach, 400), [min(law.s_0, reach)])
        width = 1.8 if law is first else 1
        panel.plot(slip / length, law.stress(slip) / stress, style, color=colour, label=label, linewidth=width)
    panel.set(xlabel=x_label, ylabel=y_label, xlim=(0, reach / length), ylim=(0, None))
    panel.legend(fontsize=7, frameon=False)


def simulation_figure(simulation: Simulation) -> Figure:
    figure, ((law_panel, curve_panel), (strain_panel, stress_panel)) = new_figure(2, 2, size=(8.5, 6.2))
    _draw_laws(law_panel, [(simulation.law.name, simulation.law, "-")])
    curve = simulation.curve
    turn = len(curve) if simulation.cyclic else int((curve.slip.diff() < 0).argmax()) or len(curve)
    curve_panel.plot(curve.slip[:turn], curve.load[:turn] / 1e3)
    if turn < len(curve):
        after = curve[turn - 1 :]
        curve_panel.plot(after.slip, after.load / 1e3, "--", color=COLOURS[0], label="after the snap-back begins")
        curve_panel.legend(fontsize=7, frameon=False)
    curve_panel.set(xlabel=_SLIP, ylabel=_LOAD)
    if not simulation.cyclic:
        curve_panel.set(xlim=(0, None), ylim=(0, None))
    for load, profile in simulation.profiles.drop_duplicates().groupby("load"):
        strain_panel.plot(profile.x, 1e3 * profile.strain, label=f"{np.divide(load, 1e3):.3g} kN")  # type: ignore[arg-type]
        stress_panel.plot(profile.x, profile.tau)
    strain_panel.set(xlabel=_X, ylabel=_STRAIN, ylim=(0, None))
    stress_panel.set(xlabel=_X, ylabel=_TAU, ylim=(0, None))
    if len(simulation.profiles):
        strain_panel.legend(fontsize=7, frameon=False)
    return figure


def _draw_points(data_panel: Any, residual_panel: Any, kind: str, points: pd.DataFrame, units: str) -> None:
    (x_label, length), (y_label, size) = (_axis(*axis, units) for axis in _AXES[kind])
    points, force = points.assign(abscissa=points.abscissa / length), _SHOWN[units]["N"]
    series = points.groupby(["record", "profile"] if kind == "strains" else ["record"], sort=False)
    for (_, rows), colour in zip(series, cycle(COLOURS)):
        label = literal(rows.record.iloc[0])
        if kind == "strains":
            label = f"{rows.load.iloc[0] / size_of(force, 'N'):.3g} {force}"
        dots = {"color": colour, "marker": "o", "linestyle": "", "markersize": 2.5 if len(rows) > 40 else 4}
        data_panel.plot(rows.abscissa, rows.observed / size, alpha=0.55, label=label, **dots)
        residual_panel.plot(rows.abscissa, (rows.observed - rows.fitted) / size, alpha=0.55, **dots)
        rows = rows.sort_values("abscissa")
        # Specimens of one length may differ in all else, so no line joins their peak loads.
        line = {"linestyle": "", "marker": "_", "markersize": 9} if kind == "peaks" else {"linewidth": 1.2}
        data_panel.plot(rows.abscissa, rows.fitted / size, color=colour if len(series) > 1 else "black", **line)
    residual_panel.axhline(0, color="black", linewidth=0.8)
    data_panel.set(ylabel=y_label)
    data_panel.update_datalim([(0, 0)])
    residual_panel.sharex(data_panel)
    residual_panel.set(xlabel=x_label, ylabel=f"Measured − fitted {y_label[y_label.index('[') :]}")
    if len(series) <= 12:
        data_panel.legend(fontsize=7, frameon=False, ncols=1 + len(series) // 7)


def fit_figure(fits: Sequence[LawFit], units: str = "SI") -> Figure:
    """For each kind of record, the best law's fit above its residuals; beside them, the laws and the values."""
    best = fits[0]
    kinds = list(best.points.kind.unique())
    figure, panels = new_figure(2, len(kinds) + 1, size=(4.4 * (len(kinds) + 1), 5.6), height_ratios=(2, 1))
    for column, kind in enumerate(kinds):
        _draw_points(panels[0, column], panels[1, column], kind, best.points[best.points.kind == kind], units)
    law_panel, text_panel = panels[:, -1]
    laws = []
    for fit in fits:
        if fit.curve is not None:
            is_vague = (fit.coefficients.status == NOT_FIXED).any()
            label = fit.law + (f", ΔAIC {fit.aic - best.aic:.0f}" if len(fits) > 1 else "")
            laws.append((label + (" (not fixed)" if is_vague else ""), fit.curve, ":" if is_vague else "-"))
    if laws:
        _draw_laws(law_panel, laws, units)
    else:
        law_panel.set_axis_off()
        law_panel.text(0, 0.5, "The data do not fix the shape of the law.", fontsize=9)
    lines = [f"{best.law}, with 95% intervals"]
    for name, row in best.coefficients.iterrows():
        spread = f"({row.ci_low:.3g} to {row.ci_high:.3g})" if pd.notna(row.ci_low) else f"({row.status})"
        lines.append(
            f"{name}: {row.status}" if row.status == NOT_FIXED else f"{name} = {row.value:.3g} {row.unit} {spread}"
        )
    text_panel.set_axis_off()
    text_panel.text(0, 0.95, "\n".join(lines), va="top", fontsize=9, linespacing=1.5)
    return figure
