"""Small images for the documentation."""

from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .findings import Panel

_STYLES = ["-", "-", "--", "-.", "-", "--", "-.", "-"]


def draw(panels: list[Panel], path: Path) -> None:
    figure = Figure(figsize=(1.6 + 4 * len(panels), 3.4), dpi=90, layout="constrained")
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(1, len(panels), index + 1)
        for (label, (x, y)), style in zip(panel.curves.items(), _STYLES, strict=False):
            axes.plot(x, np.where(y > 0, y, np.nan), "k:" if "bound" in label else style, label=label, linewidth=1.3)
        axes.set(xlabel=panel.x_label, ylabel=panel.y_label, title=panel.title)
        axes.set(xscale="log" if panel.log_x else "linear", yscale="log")
        axes.grid(alpha=0.25)
        axes.legend(fontsize=8)
    canvas = FigureCanvasAgg(figure)
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    path.parent.mkdir(parents=True, exist_ok=True)
    # A palette makes the file a third of the size.
    Image.frombytes("RGBA", size, pixels).convert("RGB").quantize(48, Image.Quantize.FASTOCTREE).save(
        path, optimize=True
    )
