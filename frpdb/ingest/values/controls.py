"""Finds the control beams, which were not strengthened, and keeps the FRP's values from them."""

from collections.abc import Mapping

import numpy as np

from frpdb.fields import common
from frpdb.fields.calculators import CONSTITUENTS
from frpdb.ingest.cells.categories import names_a_control
from frpdb.ingest.cells.words import ideas_of
from frpdb.ingest.values.draft import Draft
from frpdb.support.arrays import Array, Mask

OF_THE_FRP = {field.name for field in (*common.FRP, *common.ADHESIVE, *CONSTITUENTS)} | {
    "b_f", "w_f", "s_f", "d_f", "d_fb", "n_f", "L_f", "L_b", "eps_f",
}  # fmt: skip
_AMOUNTS = ("t_f", "plies", "A_f", "rho_f", "d_b", "b_f", "w_f", "n_f")  # of FRP
_FAILURES_OF_FRP = ("debonding", "rupture", "ic-debonding", "plate-end", "cover-separation")


def _is_named_so(name: str) -> bool:
    return bool(ideas_of(name) & {"control", "study", "none"}) or names_a_control(name)


def _own_amounts(draft: Draft, written: Mapping[str, Array]) -> dict[str, Array]:
    """Those that the table gives row by row."""
    own = (name for name in _AMOUNTS if name in written and not draft.columns[name].column.is_shared)
    return {name: written[name] for name in own if (written[name] > 0).any()}


def _called_controls(draft: Draft) -> Mask:
    """Where the FRP is given once for all, only its name tells a control. Most beams cannot be controls."""
    if "specimen" not in draft.columns:
        return np.zeros(draft.size, dtype=bool)
    named = draft.columns["specimen"].column.where(lambda name: "control" in ideas_of(name) or names_a_control(name))
    return named & (2 * named.sum() <= draft.size)


def _had_frp(draft: Draft, written: Mapping[str, Array]) -> Mask:
    had_frp = written.get("V_f", np.zeros(draft.size)) > 0
    had_frp |= draft.given("scheme") & ("scheme" in draft.columns and not draft.columns["scheme"].column.is_shared)
    return had_frp | np.any([draft.equals("failure_mode", mode) for mode in _FAILURES_OF_FRP], axis=0)


def _lack_frp(draft: Draft, amounts: Mapping[str, Array]) -> Mask:
    """Rows whose FRP is nought, or blank throughout while other rows have it."""
    is_blank = np.ones(draft.size, dtype=bool)
    is_nought, has_bars, is_repeat = np.zeros((3, draft.size), dtype=bool)
    for name, numbers in amounts.items():
        is_blank &= ~(numbers > 0)
        is_nought |= (numbers == 0) & (name in ("t_f", "plies"))
        has_bars |= (numbers > 0) & (name in ("d_b", "A_f", "n_f"))
        if draft.columns[name].rule.fill:  # an empty cell then stands for the one above
            is_repeat |= draft.columns[name].column.cells == ""
    if is_repeat.any() and "specimen" in draft.columns:
        is_repeat &= ~draft.columns["specimen"].column.where(_is_named_so)
    return (is_nought & ~has_bars) | (is_blank & ~is_repeat)


def find_controls(draft: Draft, written: Mapping[str, Array]) -> Mask:
    """The beams that were not strengthened. Those that no cell calls so are marked, if the map allows deriving."""
    is_control = draft.equals("technique", "none").copy()
    for item in draft.columns.values():
        said = [at for at, entry in item.translations.items() if entry.get("technique") == "none"]
        is_control |= np.isin(item.column.codes, said) if said else False
    if draft.map.derive and draft.map.kind.name != "pullout":
        is_free = ~draft.given("technique") | ("technique" in draft.map.set)
        amounts = _own_amounts(draft, written)
        found = _lack_frp(draft, amounts) if amounts else _called_controls(draft)
        if (found := found & ~_had_frp(draft, written) & is_free & ~is_control).any():
            draft.put("technique", found, "none")
            draft.mark("technique", found, f"derived: {'the row has no FRP' if amounts else 'it is named a control'}")
        is_control |= found
    return is_control


def clear_controls(draft: Draft) -> None:
    """A control beam gets nothing of what the table gives once for all its FRP."""
    is_control = is_inferred = draft.equals("technique", "none")
    if "technique" in draft.columns:
        is_inferred = is_control & (draft.columns["technique"].column.cells == "")
    for name in sorted(draft.values.keys() & {*OF_THE_FRP, "scheme", "fibre_angle"} - {"technique"}):
        item = draft.columns.get(name)
        if name in draft.map.set or (item and (item.rule.fill or item.column.is_shared)):
            draft.put(name, is_control, "")
        elif name in _AMOUNTS:
            draft.put(name, is_inferred, "")
