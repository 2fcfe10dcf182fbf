"""A page that grows downwards as pictures are drawn on it, and the style that they share."""
from __future__ import annotations

import io
import math
import textwrap
import warnings
from dataclasses import dataclass
from typing import Any, Callable, Sequence

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator

# Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
GREY = "#555555"
DOTS_PER_INCH = 130
MOST_PIXELS = 40e6
LONGEST_LABEL = 64

STYLE = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titley": 1.0,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    "svg.hashsalt": "chime",  # the same rows give the same bytes
    "pdf.fonttype": 42,
}
UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def plain(name: str, longest: int = LONGEST_LABEL) -> str:
    """A user's name as a label: one line, never mathtext, and cut in the middle if it is long."""
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    if len(name) > longest:
        name = name[:longest // 2] + "…" + name[1 - longest // 2:]
    return name.replace("$", r"\$")


def wrapped(sentence: str, width_inches: float) -> str:
    lines = textwrap.wrap(sentence, int(13 * width_inches), break_on_hyphens=False, max_lines=6)
    return "\n".join(plain(line, len(line)) for line in lines)


def tick_label(value: float, _position: object = None) -> str:
    if value == 0 or 1e-4 <= abs(value) < 1e5:
        return f"{value:g}"
    exponent = math.floor(math.log10(abs(value)) + 1e-9)
    factor = f"{value / 10.0 ** exponent:g}×"
    return f"{'' if factor == '1×' else factor}$10^{{{exponent}}}$"


def log_ticks(axis: Any, most: int, wanted: Sequence[float] = ()) -> None:
    """Marks a logarithmic axis at `wanted`, or else at no more than `most` round numbers."""
    low, high = sorted(axis.get_view_interval())
    decades = range(math.floor(math.log10(low)), min(math.ceil(math.log10(high)), 307) + 1)
    ticks = list(wanted)
    for factors in ((1, 2, 5), (1, 3), (1,)):
        if not 0 < len(ticks) <= most:
            ticks = [f * 10.0 ** d for d in decades for f in factors
                     if low <= f * 10.0 ** d <= high]
    if len(ticks) < 3 and not wanted and high < 10 * low:
        evenly = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
        ticks = [tick for tick in evenly if low <= tick <= high]
    axis.set_major_locator(FixedLocator(ticks[::max(1, math.ceil(len(ticks) / most))]))
    axis.set_major_formatter(FuncFormatter(tick_label))
    axis.set_minor_locator(NullLocator())


class Sheet:
    """Places are in inches. The figure is one inch square, and is saved with all that lies outside
    it, so that no label is ever cut off and no layout has to be solved."""

    def __init__(self) -> None:
        self.figure = Figure(figsize=(1, 1))
        self.renderer = FigureCanvasAgg(self.figure).get_renderer()
        self.top = 0.0  # of the free space

    def axes(self, left: float, width: float, height: float) -> Any:
        return self.figure.add_axes((left, self.top - height, width, height))

    def leave_room(self, titles: Sequence[str]) -> None:
        """For the titles above a row of axes."""
        self.top -= 0.12 + 0.16 * max(len(title.splitlines()) for title in titles)

    def move_below(self, artists: Sequence[Any], gap: float) -> None:
        lowest = min(artist.get_tightbbox(self.renderer).y0 for artist in artists)
        self.top = lowest / self.figure.dpi - gap

    def heading(self, title: str) -> None:
        self.figure.text(0, self.top, plain(title, 120), size=11, weight="bold", va="top")
        self.top -= 0.25

    def note(self, sentence: str, width: float) -> None:
        if sentence:
            note = self.figure.text(0, self.top, wrapped(sentence, 1.1 * width), size=8,
                                    color=GREY, va="top")
            self.move_below([note], 0.1)


@dataclass
class Picture:
    title: str
    draw: Callable[[Sheet], None]


def render(pictures: Sequence[Picture], ending: str) -> bytes:
    """The pictures, one below another, as a png, svg or pdf file."""
    matplotlib.rcdefaults()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        sheet = Sheet()
        for picture in pictures:
            sheet.heading(picture.title)
            picture.draw(sheet)
            sheet.top -= 0.3
        box = sheet.figure.get_tightbbox(sheet.renderer).padded(0.12)
        dots = min(DOTS_PER_INCH, math.sqrt(MOST_PIXELS / (box.width * box.height)),
                   60000 / max(box.width, box.height))
        file = io.BytesIO()
        sheet.figure.savefig(file, format=ending, bbox_inches=box, dpi=dots,
                             metadata=UNDATED[ending])
    return file.getvalue()
