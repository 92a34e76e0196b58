"""What the title and the notes around a table say: what its symbols mean, its units, what all its tests share."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from frpdb.fields.units import usual_spelling
from frpdb.ingest.cells.headers import fold, without_footnote
from frpdb.ingest.cells.words import Ideas, ideas_of, read_words
from frpdb.ingest.layout.table import Table

_SYMBOL = r"[^\s;,:=()\u3000-\ud7af，；：]{1,12}(?:,[^\s;,:=()]{1,5})?"
_IS = r"\s*[=:：＝—为は은는]\s*|\s+[-–]\s+|\s+(?:is|are|denotes|ist|est|es|é|è|oznacza)\s+(?=\S)"
_KEY = rf"(?<![^\s;,:(.，；：。、])({_SYMBOL})"
_DEFINITION = re.compile(rf"{_KEY}(?: ?\([^()]{{1,12}}\))?(?:{_IS})")
_MARK = r"[*†‡§¶]+|[ᵃᵇᶜᵈᵉᶠ¹²³⁴]|[a-h1-9](?=\)| [A-ZА-Я])"
_MARKED = re.compile(rf"(?:^|(?<=[;.] ))\(?({_MARK})\)?\s*([^*†‡§¶ᵃᵇᶜᵈᵉᶠ]+)")
_CLAUSE_END = re.compile(r"[;；。]|\.\s+(?=[^\d])|，|、|,\s")
_SUPERSCRIPTS = str.maketrans("ᵃᵇᶜᵈᵉᶠ¹²³⁴", "abcdef1234")


def footnote_mark(text: str) -> str:
    """The mark at the end of a header or a number."""
    if mark := text[len(without_footnote(text)) :] or "".join(
        re.findall(r"(?<=\d) ?[a-h]$|[*†‡ᵃᵇᶜ]+(?=\s*[(\[])", text)
    ):
        return mark.strip(" ()[]^").translate(_SUPERSCRIPTS)
    return ""


def clauses_of(line: str) -> list[str]:
    return [clause.strip() for clause in _CLAUSE_END.split(line) if clause.strip()]


@dataclass
class Context:
    table: Table

    @cached_property
    def lines(self) -> list[str]:
        return [*self.table.title, *self.table.footnotes]

    @cached_property
    def general_lines(self) -> list[str]:
        """Those that are about every test: no cell points to them, and they name no specimen or series."""
        names = {text for column in self.table.columns[:3] if column.labels for text in column.first_texts}
        names = {name for name in names if re.search(r"\d", name) and re.search(r"[^\W\d]", name)}
        headers = [text for column in self.table.columns for text in (column.header, column.above)]
        in_cells = {
            footnote_mark(text) for column in self.table.columns if column.labels for text in column.first_texts
        }
        on_headers = set(map(footnote_mark, headers)) - in_cells
        return [
            line
            for line in self.lines
            if not (marked := _MARKED.match(line)) or marked[1].translate(_SUPERSCRIPTS) in on_headers
            if names.isdisjoint(re.findall(r"[\w-]+", line)) and "except" not in line
        ]

    @cached_property
    def title_ideas(self) -> Ideas:
        return ideas_of(" ".join([self.table.topic, *self.table.title[-4:]]))

    @cached_property
    def _legend(self) -> dict[str, list[str]]:
        legend = defaultdict(list)
        for line in self.lines:
            found = [
                item
                for item in _DEFINITION.finditer(line)
                if not item[0].strip()[-1].isalpha() or (len(item[1]) < 9 and read_words(item[1]).symbols)
            ]
            for start, end in zip(found, [*(item.start() for item in found[1:]), len(line)], strict=False):
                said = re.split(r"[;；。]|\.\s+(?=[^\d])", line[start.end() : end])[0].strip(" ,.，、")
                legend[re.sub("[_,]", "", start[1])].append(said)
            for mark, said in _MARKED.findall(line):
                legend["^" + mark.translate(_SUPERSCRIPTS)].append(said)
        return legend

    def definition(self, name: str) -> str:
        """What the notes say that a symbol or an abbreviation stands for."""
        for symbol in filter(None, (re.sub(r"[_,\s]", "", name), read_words(name).symbol)):
            alike = [key for key in self._legend if len(symbol) > 1 and fold(key) == fold(symbol)]
            if said := self._legend.get(symbol) or (self._legend[alike[0]] if alike else None):
                return said[0]
        return ""

    def abbreviation(self, cell: str) -> str:
        """What the notes say that a short cell stands for."""
        return self.definition(cell) if len(cell) < 12 and self.lines else ""

    def footnote(self, text: str) -> str:
        """The footnote that a header or a cell points to."""
        return " ".join(self._legend.get(f"^{footnote_mark(text)}", ()))

    @cached_property
    def units(self) -> list[str]:
        """Units that are named and follow no number: 'all sizes in cm', '(units: mm, kN)'."""
        text = re.sub(r"[\u3040-\ud7af]", " ", " ; ".join(self.lines))
        words = re.findall(r"(\d\s*)?([^\s\d,;:()\[\]=，；：、（）][^\s,;:()\[\]=，；：、（）]*)", text)
        named = [word.rstrip(".") for after_number, word in words if not after_number and len(word) > 1]
        named = [word for word in named if word not in ("in", "ft", "tf", "Lb", "lb", "Mn", "ratio", "strain")]
        named += ["in"] * bool(re.search(r"\bin in\b", text))
        return list(dict.fromkeys(filter(None, map(usual_spelling, named))))
