"""Turns a figure into SVG, PDF and PNG, drawing it only once.

Most of matplotlib's time goes into working out ticks and text, which it does again for every format. Here the strokes
are recorded once, cropped to what was drawn, and replayed for each format.
"""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.path
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Bbox

from frpdb.errors import FrpdbError
from frpdb.output.files import replacing

POINTS_AN_INCH = 72
DPI = 200
_CLOUD_DPI = 150
MOST_VECTOR_POINTS = 400  # a denser cloud goes into SVG and PDF as a picture, which keeps them small
_MARGIN = 4.0  # points

# Leaving the date out makes the same figure the same file.
_OPTIONS: dict[str, dict[str, Any]] = {
    "svg": {"dpi": _CLOUD_DPI, "metadata": {"Date": None}},
    "pdf": {"dpi": _CLOUD_DPI, "metadata": {"CreationDate": None}},
    "png": {"dpi": DPI, "pil_kwargs": {"compress_level": 2}},
}
_SAVING: Any = {"svg.hashsalt": "frpdb", "svg.fonttype": "path", "path.snap": False, "pdf.compression": 1}


@dataclass(frozen=True)
class _Stroke:
    """One call to a renderer, with its places in points."""

    what: str  # path, markers or text
    look: GraphicsContextBase
    arguments: tuple[Any, ...]

    @property
    def is_cloud(self) -> bool:
        return self.what == "markers" and len(self.arguments[2]) > MOST_VECTOR_POINTS


@lru_cache(maxsize=4096)
def _text_size(text: str, font: Any, is_math: Any) -> tuple[float, float, float]:
    return text_to_path.get_text_width_height_descent(text, font, is_math)


@lru_cache(maxsize=4096)
def _outline(text: str, font: Any, is_math: Any) -> Any:
    vertices, codes = text_to_path.get_text_path(font, text, is_math)
    size = font.get_size_in_points() / text_to_path.FONT_SCALE
    return mpl.path.Path(np.reshape(vertices, (-1, 2)) * size, np.array(codes, np.uint8))


class _Recorder(RendererBase):
    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self.size = tuple(figure.bbox.size)
        self.strokes: list[_Stroke] = []
        self.corners: list[Any] = []

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> Any:
        return self.size

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        return _text_size(s, prop.copy(), ismath)

    def _record(self, what: str, gc: Any, reach: Any, *arguments: Any) -> None:
        look = GraphicsContextBase()
        look.copy_properties(gc)
        clip = gc.get_clip_rectangle()
        self.corners.append(reach if clip is None else clip.get_points())
        self.strokes.append(_Stroke(what, look, arguments))

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        drawn = path.vertices if path.codes is None else path.vertices[path.codes != path.CLOSEPOLY]
        self._record("path", gc, transform.transform(drawn), path, transform.frozen(), rgbFace)

    def draw_markers(
        self, gc: Any, marker_path: Any, marker_trans: Any, path: Any, trans: Any, rgbFace: Any = None
    ) -> None:
        places = trans.transform(path.vertices)
        self._record("markers", gc, places, marker_path, marker_trans.frozen(), path, trans.frozen(), rgbFace)

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        prop = prop.copy()
        width, height, descent = _text_size(s, prop, ismath)
        box = Bbox.from_bounds(0, -descent, width, height).corners()
        self._record(
            "text", gc, Affine2D().rotate_deg(angle).translate(x, y).transform(box), x, y, s, prop, angle, ismath
        )


class _Replay(Artist):
    def __init__(self, strokes: list[_Stroke], origin: Any) -> None:
        super().__init__()
        self.strokes, self.origin, self.format = strokes, origin, ""

    def draw(self, renderer: Any) -> None:
        for is_cloud, strokes in groupby(self.strokes, lambda stroke: stroke.is_cloud and self.format != "png"):
            if is_cloud:
                renderer.start_rasterizing()
            for stroke in strokes:
                self._draw(renderer, stroke)
            if is_cloud:
                renderer.stop_rasterizing()

    def _draw(self, renderer: Any, stroke: _Stroke) -> None:
        scale = renderer.points_to_pixels(1.0)
        placed = Affine2D().translate(*-self.origin).scale(scale)
        gc = renderer.new_gc()
        GraphicsContextBase.copy_properties(gc, stroke.look)
        if (clip := stroke.look.get_clip_rectangle()) is not None:
            gc.set_clip_rectangle(clip.transformed(placed))
        if stroke.what == "path":
            path, transform, fill = stroke.arguments
            renderer.draw_path(gc, path, transform + placed, fill)
        elif stroke.what == "markers":
            marker, size, path, transform, fill = stroke.arguments
            renderer.draw_markers(gc, marker, size + Affine2D().scale(scale), path, transform + placed, fill)
        else:
            x, y, text, font, angle, is_math = stroke.arguments
            if self.format == "svg" and not is_math:  # which stores each letter's outline only once
                x, y = placed.transform((x, y))
                renderer.draw_text(gc, x, renderer.get_canvas_width_height()[1] - y, text, font, angle)
            else:  # far quicker than setting the text again, or embedding its font
                gc.set_linewidth(0)
                gc.set_snap(False)
                at = Affine2D().rotate_deg(angle).translate(x, y) + placed
                renderer.draw_path(gc, _outline(text, font, is_math), at, gc.get_rgb())
        gc.restore()


def rendered(figure: Figure, formats: Iterable[str]) -> dict[str, bytes]:
    """The figure's file in each format, cropped to its content."""
    figure.set_dpi(POINTS_AN_INCH)
    figure.set_frameon(False)
    recorder = _Recorder(figure)
    figure.draw(recorder)
    corners = np.concatenate(recorder.corners)
    low, high = np.nanmin(corners, axis=0) - _MARGIN, np.nanmax(corners, axis=0) + _MARGIN
    sheet = Figure(figsize=tuple(np.ceil(high - low) / POINTS_AN_INCH), dpi=DPI)
    replay = _Replay(recorder.strokes, low)
    sheet.add_artist(replay)
    files = {}
    with mpl.rc_context(_SAVING):
        for replay.format in formats:
            sheet.savefig(buffer := io.BytesIO(), format=replay.format, **_OPTIONS[replay.format])
            files[replay.format] = buffer.getvalue()
    return files


def save_figure(figure: Figure, path: Path | str) -> None:
    path = Path(path)
    format = path.suffix.removeprefix(".").lower()
    if format not in _OPTIONS:
        raise FrpdbError(f"Cannot write the figure {path}: its name must end in .png, .svg or .pdf.")
    with replacing(path) as draft:
        draft.write_bytes(rendered(figure, [format])[format])
