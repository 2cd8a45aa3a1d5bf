"""Charts as files."""

from pathlib import Path

from matplotlib.figure import Figure

from thermonet.files import PathLike, output_path, replacing


def chart_path(path: PathLike) -> Path:
    """The path, if a chart can be written there."""
    return output_path(path, "a chart", (".png", ".svg", ".pdf"))


def save_chart(figure: Figure, path: PathLike) -> None:
    """Write the chart whole or not at all."""
    file = chart_path(path)
    with replacing(file) as draft:
        figure.savefig(draft, format=file.suffix[1:].lower())
