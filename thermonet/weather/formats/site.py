"""The site in a file's header."""

from collections.abc import Sequence

from thermonet.errors import brief
from thermonet.weather.source import Reading, Source

_LIMITS = {
    "latitude": (-90, 90),
    "longitude": (-180, 180),
    "utc_offset": (-12, 14),
    "altitude": (-500, 9000),
}


def read_site(
    source: Source, row: int, delimiter: str, width: int, order: Sequence[str], reading: Reading
) -> None:
    """Fill `reading` from a line of `width` cells that ends with the four numbers named in `order`.

    They are counted from the end because a place name may hold the delimiter.
    """
    cells = source.cells(row, delimiter)
    while len(cells) > width and not cells[-1]:  # spreadsheets pad every line to the widest
        cells.pop()
    if len(cells) < width:  # the numbers could be taken for one another
        raise source.error(
            row, f"The site line must have {width} cells, and end with: {', '.join(order)}."
        )
    for name, text in zip(order, cells[-len(order) :], strict=True):
        if not text:
            reading.notes.append(f"The file does not give the site's {name}.")
            continue
        try:
            value = float(text.replace(",", ".").replace("−", "-"))
        except ValueError:
            raise source.error(
                row,
                f"Found {brief(text)} for the site's {name}, but this line must end with "
                f"four numbers: {', '.join(order)}.",
                text,
            ) from None
        low, high = _LIMITS[name]
        if low <= value <= high:
            setattr(reading, name, value)
        else:
            reading.notes.append(f"The file's {name}, {value:g}, is impossible and was not used.")
