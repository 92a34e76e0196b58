"""Reads the words that describe a test, in any language: 'U-wrap, 2 plies', 'Décollement du PRF', '4-point bending'."""

import itertools
import re
from collections.abc import Callable, Mapping

from frpdb.fields import Field
from frpdb.fields.values import category_lookup, fold_label
from frpdb.ingest.cells.headers import without_footnote
from frpdb.ingest.cells.numbers import FROM_FULL_WIDTH
from frpdb.ingest.cells.words import Ideas, ideas_of, read_words, stand_together

_COUNTS = {"single": 1, "each": 1, "two": 2, "three": 3, "four": 4}
_CONCRETE_FAILS = ({"concrete", "ultimate"}, {"concrete", "rupture"})
_FRP_FAILS = {"ultimate", "frp", "sheet", "plate", "strip", "bar", "carbon", "glass", "aramid", "basalt"}
_PLIES = re.compile(r"(?<![\d.,])(\d{1,2})\s*-?\s*([^\W\d_]+)")
_ANGLE = re.compile(r"(?i)(?<![\d.,])(\d{1,3})\s*(?:[°º˚](?!\s?C)|deg|grad|度|도)")
_U = re.compile(r"(?<![A-Za-z])U(?![A-Za-z])|\b[uU]-?(?:wrap|jacket|shape)|П-образ")


def _technique(text: str, ideas: Ideas) -> dict[str, object]:
    return {
        "NSM": "nsm" in ideas or re.search(r"(?i)near[- ]surface", text),
        "EB": re.search(r"\bEBR?\b|(?i:\bext[eé]rn|aufgeklebt|внешн)|外贴|외부", text),
        "ETS": re.search(r"\bETS\b", text),
    }


def _scheme(text: str, ideas: Ideas) -> dict[str, object]:
    is_u = _U.search(text) or {"three", "face"} <= ideas
    is_full = (("full" in ideas or ideas - {"total"} == {"wrap"}) and not is_u) or {"four", "face"} <= ideas
    return {"U": is_u, "full": is_full, "side": ideas & {"face", "lateral"} and not (is_u or is_full)}


def _setup(text: str, ideas: Ideas) -> dict[str, object]:
    return {
        f"{name}-lap": ideas == {count} or stand_together(text, {count}, {"lap", "shear", "face"}) or word in text
        for name, count, word in (("double", "two", "両引"), ("single", "single", "片引"))
    }


def _loading(text: str, ideas: Ideas) -> dict[str, object]:
    return {
        "four-point": stand_together(text, {"four", "two"}, {"point"}),
        "three-point": stand_together(text, {"three", "single"}, {"point"})
        or stand_together(text, {"centre"}, {"point", "load"}),
    }


def _is_anchored(text: str, ideas: Ideas) -> bool:
    is_named = ideas & {"yes", "anchor", "wrap"} or _U.search(text) or re.search("(?i)bolt|fan|spike|clamp|mech", text)
    return bool(is_named) and not _is_denied(text, ideas)


def _is_denied(text: str, ideas: Ideas) -> bool:
    return "none" in ideas or re.match(r"(?i)(?:no[nt]?|nein|nie|não|hayır)\b|unanch", text) is not None


def _failure(text: str, ideas: Ideas) -> dict[str, object]:
    ideas = ideas | {"debonding"} if ideas == {"bond", "ultimate"} else ideas
    if re.match(r"(?i)rott?ura d", text) and "frp" in ideas and ideas <= _FRP_FAILS and not read_words(text).unknown:
        ideas |= {"rupture"}  # the word is otherwise any failure
    is_cover = "cover" in ideas and "crushing" not in ideas
    is_intermediate = "debonding" in ideas and re.search(r"\bIC\b|(?i:interm|mid)|中部|中间|中間|중간", text)
    is_end = "debonding" in ideas and ("end" in ideas or re.search(r"\bPE\b", text)) and not is_cover
    found = {
        "cover-separation": is_cover,
        "ic-debonding": is_intermediate,
        "plate-end": is_end,
        "debonding": "debonding" in ideas and not (is_cover or is_intermediate or is_end),
        "crushing": "crushing" in ideas or ideas - {"block"} in _CONCRETE_FAILS,
        "rupture": "rupture" in ideas and ("frp" in ideas or ideas <= {"rupture", "ultimate"}),
        "flexure": "flexure" in ideas and not is_intermediate,
    }
    if found["debonding"] and re.search(r"(?i)(?:rupture|ruptura) (?:par|por)", text):
        found["rupture"] = False
    return {
        "none": "none" in ideas,
        **found,
        "shear": "shear" in ideas and not (found["debonding"] or found["rupture"]),
    }


_READERS: Mapping[str, Callable[[str, Ideas], Mapping[str, object]]] = {
    "technique": _technique,
    "scheme": _scheme,
    "setup": _setup,
    "loading": _loading,
    "failure_mode": _failure,
    "fibre": lambda text, ideas: {name: name in ideas for name in ("carbon", "glass", "aramid", "basalt")},
    "form": lambda text, ideas: {name: name in ideas for name in ("sheet", "plate", "bar")},
    "layout": lambda text, ideas: {"continuous": "continuous" in ideas, "strips": "strip" in ideas},
    "anchored": lambda text, ideas: {"no": _is_denied(text, ideas), "yes": _is_anchored(text, ideas)},
    "anchorage": lambda text, ideas: {"none": _is_denied(text, ideas), "other": _is_anchored(text, ideas)},
    "section": lambda text, ideas: {
        "rectangular": re.search(r"(?i)re[ct]?tang|rechteck|prostok|dikd|прямоуг|矩形|長方形|직사각", text),
        "T": re.search(r"(?<![\w-])T(?![A-Za-z\d]|-\d)|(?i:plattenbalken|тавр|teow)", text),
    },
}


def mentioned(name: str, text: str) -> list[str]:
    """The values of a category that a text speaks of."""
    found = _READERS[name](text, ideas_of(text)) if name in _READERS else {}
    return [value for value, is_there in found.items() if is_there]


def find_category(field: Field, text: str) -> str | None:
    """The category of a cell, which may carry a footnote mark or its own abbreviation: 'Debonding (D)'."""
    if text in field.categories:
        return text
    lookup, text = category_lookup(field), text[:300].translate(FROM_FULL_WIDTH)
    plain = without_footnote(text).rstrip("¹²³⁴⁵⁶⁷⁸⁹").lower().replace("fiber", "fibre")
    if found := lookup.get(fold_label(text)) or lookup.get(fold_label(plain)):
        return found
    parts = {lookup.get(fold_label(part)) for part in re.split(r"[()]", plain) if part.strip()}
    if len(parts) == 1 and None not in parts:
        return parts.pop()
    if field.name == "technique" and names_a_control(text):
        return "none"
    values = mentioned(field.name, text)
    if values and values[0] in ("cover-separation", "ic-debonding", "plate-end") and values[0] not in field.categories:
        values[0] = "debonding"
    values = [value for value in values if value != "flexure" or value in field.categories]
    values = ["concrete"] if values == ["crushing"] and "concrete" in field.categories else values
    return values[0] if len(values) == 1 and values[0] in field.categories else None


def names_a_control(text: str) -> bool:
    """'Control', 'Reference beam', 'none', 'no FRP', 'ohne Verstärkung'."""
    words = read_words(re.sub(r"(?i)^(?:no|non|not)\b[- ]?", "none ", text))
    about = words.ideas - {"beam", "specimen", "frp", "carbon", "wrap", "sheet"}
    return bool(about) and about <= {"control", "none", "study"} and not words.unknown


def plies_in(text: str) -> set[int]:
    """The numbers of plies that a text speaks of: '2 layers', 'two-ply', '3层'."""
    found = {
        int(count)
        for count, word in _PLIES.findall(text)
        if "ply" in ideas_of(word[:2] if word[0] > "\u3000" else word)
    }
    words = re.findall(r"[一二两三四单][层層]|[^\W\d_]+", text)
    for ideas in map(ideas_of, (*words, *map(" ".join, itertools.pairwise(words)))):
        if "ply" in ideas and ideas <= {"ply", *_COUNTS}:
            found |= {count for idea, count in _COUNTS.items() if idea in ideas}
    return found


def angles_in(text: str) -> set[int]:
    return set(map(int, _ANGLE.findall(text)))
