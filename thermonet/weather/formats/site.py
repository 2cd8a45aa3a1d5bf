"""The site in a file's header."""

from collections.abc import Mapping, Sequence

from thermonet.errors import brief
from thermonet.weather.source import Reading, Source

_LIMITS = {
    "latitude": (-90, 90),
    "longitude": (-180, 180),
    "utc_offset": (-12, 14),
    "altitude": (-500, 9000),
}


def read_site(
    source: Source, row: int, delimiter: str, order: Sequence[str], reading: Reading
) -> None:
    """Fill `reading` from the line that ends with the four numbers named in `order`.

    They are counted from the end because a place name may hold the delimiter.
    """
    cells = source.cells(row, delimiter)
    while cells and not cells[-1]:  # spreadsheets pad every line to the widest
        cells.pop()
    texts: Mapping[str, str] = dict(zip(reversed(order), reversed(cells), strict=False))
    for name in order:
        text = texts.get(name, "")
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
