"""Reading dates and times of day as people and spreadsheets write them."""

import re

import numpy as np
import pandas as pd

from thermonet.weather.screening import Floats
from thermonet.weather.table import Table
from thermonet.weather.zones import as_zone, offset_hours

FIRST_YEAR, LAST_YEAR = 1700, 2250  # within what pandas can hold in nanoseconds

_CLOCK = (
    r"(?P<hour>\d{1,2}):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d{1,9})?))?"
    r"\s?(?P<half>[AP]M)?\s?(?P<zone>Z|UTC|GMT|(?:UTC|GMT)?[-+]\d{1,2}(?::?\d\d)?)?"
)
_DATE_AND_CLOCK = r"^(.{6,30}?)(?:(?:,?\s+|T)(\d{1,2}:.*))?$"
_ISO_STAMP = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d)?)(Z|[-+]\d\d:\d\d)?")
# Separators are turned into spaces before these are tried.
_CLEAR_DATES = ("%Y %m %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y")
_DAY_FIRST = ("%d %m %Y", "%d %m %y")
_MONTH_FIRST = ("%m %d %Y", "%m %d %y")
_A_DATE = "a date such as 2021-06-21"


def read_stamps(
    table: Table, date_column: int, clock_column: int, day_first: bool | None
) -> pd.DatetimeIndex:
    """The time of each row, from one column or two. Aware if the stamps have UTC offsets."""
    dates = table.cells[date_column].fillna("")
    if date_column != clock_column:
        clocks = table.cells[clock_column].fillna("")
        table.require((clocks != "").to_numpy(dtype=bool), clock_column, "a time of day")
        clocks = clocks.str.replace(r"^\s*(\d\d?)\s*$", r"\1:00", regex=True)  # whole hours
        dates = dates.str.replace(r"[ T]0?0:00(?::00)?\s*$", "", regex=True)
    elif (index := _iso_stamps(dates)) is not None:
        return index
    else:
        parts = dates.str.strip().str.upper().str.extract(_DATE_AND_CLOCK).fillna("")
        dates, clocks = parts[0], parts[1]
    days = read_dates(table, date_column, dates, day_first)
    since_midnight, offsets = read_clocks(table, clock_column, clocks)
    index = days + since_midnight
    if offsets.isna().all():
        return index
    table.require(offsets.notna().to_numpy(), clock_column, "a UTC offset, as in the other rows")
    return _with_offsets(index, offsets.to_numpy())


def _with_offsets(clock: pd.DatetimeIndex, hours: Floats) -> pd.DatetimeIndex:
    in_utc = (clock - np.round(60 * hours).astype("timedelta64[m]")).tz_localize("UTC")
    return in_utc.tz_convert(as_zone(float(hours.min())))  # the least is standard time


def _iso_stamps(stamps: pd.Series) -> pd.DatetimeIndex | None:
    """The fast path: ISO 8601 in one layout. pandas is slow at parsing offsets."""
    first = _ISO_STAMP.fullmatch(stamps.iloc[0])
    if not first:
        return None
    length, texts = len(first[1]), stamps.tolist()
    codes, suffixes = pd.factorize(np.array([text[length:] for text in texts], dtype=object))
    hours = np.array([offset_hours(suffix) for suffix in suffixes], dtype=float)
    naive = list(suffixes) == [""]
    if not naive and not ((hours >= -12) & (hours <= 14)).all():
        return None
    clock = [text[:length] for text in texts]
    layout = f"%Y-%m-%d{first[1][10]}%H:%M{':%S' if length > 16 else ''}"
    index = pd.to_datetime(clock, format=layout, errors="coerce")
    if index.hasnans or not FIRST_YEAR <= index.min().year <= index.max().year <= LAST_YEAR:
        return None
    return index if naive else _with_offsets(index, hours[codes])


def read_dates(
    table: Table, column: int, texts: pd.Series, day_first: bool | None
) -> pd.DatetimeIndex:
    """Midnight of each date. Where day and month could be swapped, `day_first` must settle it."""
    codes, distinct = pd.factorize(texts.fillna("").str.strip())
    spaced = distinct.str.replace(r"^(\d{4})(\d\d)(\d\d)$", r"\1 \2 \3", regex=True)
    spaced = spaced.str.replace(r"[-/.,\s]+", " ", regex=True).str.strip()
    if day_first is None and distinct.str.fullmatch(r"\d\d?\.\d\d?\.\d{4}").all():
        day_first = True  # no country writes the month first with points
    orders = {True: [_DAY_FIRST], False: [_MONTH_FIRST], None: [_DAY_FIRST, _MONTH_FIRST]}
    readings = [_parse_dates(spaced, _CLEAR_DATES + order) for order in orders[day_first]]
    best = min(readings, key=lambda dates: dates.isna().sum())
    table.require(best.notna()[codes], column, _A_DATE)
    for other in readings:
        if not other.hasnans:
            table.require(
                (other == best)[codes],
                column,
                "a date that shows which number is the day. Give day_first=True or False, "
                "or write dates like 2021-06-21",
            )
    # 21-06-13, 21-06-14 could be days of 2021, or one day in each of two years.
    year_first = _parse_dates(spaced, ("%y %m %d",))
    if not year_first.hasnans and np.ptp(year_first.to_numpy()) < np.ptp(best.to_numpy()):
        raise table.error(0, column, "a year of four digits, to show which number is the year")
    return best[codes]


def _parse_dates(texts: pd.Index, layouts: tuple[str, ...]) -> pd.DatetimeIndex:
    dates = np.full(len(texts), np.datetime64("NaT", "us"))
    for layout in layouts:
        parsed = pd.to_datetime(texts, format=layout, errors="coerce")
        found = np.isnat(dates) & (parsed.year >= FIRST_YEAR) & (parsed.year <= LAST_YEAR)
        dates[found] = parsed[found].to_numpy()
    return pd.DatetimeIndex(dates)


def read_clocks(table: Table, column: int, texts: pd.Series) -> tuple[pd.TimedeltaIndex, pd.Series]:
    """The time since midnight (up to 24:00), and the hours east of UTC (NaN if not stated)."""
    # Spreadsheets leave the time off a stamp at midnight.
    codes, distinct = pd.factorize(texts.fillna("").str.strip().str.upper().replace("", "0:00"))
    parts = distinct.str.extract(f"^{_CLOCK}$", flags=re.ASCII)
    hour = parts["hour"].astype(float)
    twelve_hour = parts["half"].notna()
    sound = ~twelve_hour | (hour <= 12)
    hour = hour.mask(twelve_hour, hour % 12 + 12 * (parts["half"] == "PM"))
    second = parts["second"].map(lambda text: text.replace(",", "."), na_action="ignore")
    seconds = 3600 * hour + 60 * parts["minute"].astype(float) + second.astype(float).fillna(0)
    offsets = parts["zone"].map(offset_hours, na_action="ignore").astype(float)
    sound &= (seconds <= 86_400) & (parts["zone"].isna() | offsets.between(-12, 14))
    table.require(sound.to_numpy()[codes], column, "a time of day such as 13:30 or 13:30:00+01:00")
    return pd.to_timedelta(seconds.to_numpy()[codes], unit="s"), offsets.iloc[codes]
