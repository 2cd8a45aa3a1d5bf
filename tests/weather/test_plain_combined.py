"""Seeded tables in many forms at once, and with damage."""

import random

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from thermonet.errors import ThermonetError

ZONE = "Europe/Berlin"
HEADERS = [
    ["temp_air", "ghi"],
    ["Air temperature (°C)", "GHI [W/m²]"],
    ["T_air_degC", "Global horizontal irradiance W/m2"],
]
DATES = ["%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%Y"]
TITLES = [[], [["Roof"], []], [["Site", "Köln"], ["2021-11-01", "exported"], []]]


def table(chance):
    """A file's bytes, and the weather that it was written from. The clocks change within it."""
    start, step = chance.choice(["2021-03-27 20:00", "2021-10-30 20:00"]), chance.choice([20, 60])
    index = pd.date_range(start, periods=30, freq=f"{step}min", tz=ZONE)
    values = [[chance.randrange(-80, 120) / 4, chance.randrange(8000) / 8] for _ in index]
    delimiter, layout = chance.choice(",;\t"), chance.choice(DATES)
    mark = "." if delimiter == "," else chance.choice(".,")
    stamp = chance.choice([["time"], ["date", "time"], ["year", "month", "day", "hour", "minute"]])
    late_midnight = chance.random() < 0.5
    rows = []
    for time, numbers in zip(index.tz_localize(None), values, strict=True):
        day, clock = time, f"{time:%H:%M}"
        if late_midnight and clock == "00:00":
            day, clock = time - pd.Timedelta(days=1), "24:00"
        cells = {
            1: [f"{day.strftime(layout)} {clock}"],
            2: [day.strftime(layout), clock],
            5: [str(day.year), str(day.month), str(day.day), *clock.split(":")],
        }[len(stamp)]
        rows.append(cells + [str(number).replace(".", mark) for number in numbers])
    rows = [stamp + chance.choice(HEADERS), *rows[:: chance.choice([1, -1])]]
    for _ in range(chance.choice([0, 3])):
        rows.insert(chance.randrange(len(rows)), chance.choice([[], ["", "", ""]]))
    text = chance.choice(["\n", "\r\n"]).join(map(delimiter.join, chance.choice(TITLES) + rows))
    text = chance.choice([str, str.upper, str.lower])(text)
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    return text.encode(encoding), index, np.array(values)


@pytest.mark.parametrize("seed", range(4))
def test_forms_combine(read, seed):
    chance = random.Random(seed)
    for _ in range(30):
        content, index, values = table(chance)
        data = read(content, timezone=ZONE).data
        assert data.index.tolist() == index.tolist(), content
        assert_array_equal(data[["temp_air", "ghi"]], values)


@pytest.mark.parametrize("seed", range(4))
def test_any_damage_gives_weather_or_a_clear_error(read, seed):
    chance = random.Random(seed)
    scraps = [b"", b'"', b"\n", b",", b";", b"\0", b"\xff", b"9" * 30, b"e999", b"-", b":", b"#"]
    scraps += ["٣".encode(), "²".encode(), b"Z", b"+99:99", b" "]
    for _ in range(60):
        content = bytearray(table(chance)[0])
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(content) + 1)
            content[at : at + chance.choice([0, 1, 1, 5, 4000])] = chance.choice(scraps)
        try:
            data = read(bytes(content), timezone=chance.choice([ZONE, None])).data
        except ThermonetError:
            continue
        assert not data.index.hasnans
        assert not np.any(np.abs(data.get("temp_air", 0)) > 95)


@pytest.mark.parametrize("suffix", ["", "Z", "-03:30"])
def test_damage_to_one_row_leaves_the_others_right(read, suffix):
    chance = random.Random(1)
    stamps = [f"2020-02-29T{hour:02}:59:07{suffix}" for hour in range(24)]
    for _ in range(60):
        lines = [f"{stamp},{hour}.5" for hour, stamp in enumerate(stamps)]
        row, at = chance.randrange(24), chance.randrange(len(lines[0]))
        lines[row] = lines[row][:at] + chance.choice('0369,"x :-') + lines[row][at + 1 :]
        try:
            data = read("time,temp_air\n" + "\n".join(lines)).data
        except ThermonetError:
            continue
        found = set(data["temp_air"].items())
        for hour, stamp in enumerate(stamps):
            assert hour == row or (pd.Timestamp(stamp), hour + 0.5) in found


def test_ends_of_intervals_stamped_by_the_clock_they_ran_on(read):
    text = "time,ghi\n" + "".join(f"2021-03-28 0{hour}:00,0\n" for hour in (1, 2, 4))
    index = read(text, timezone=ZONE, label="end").data.index
    assert index.tz_convert("UTC").hour.tolist() == [0, 1, 2]


def test_keywords_ignore_letter_case(read):
    text = "WHEN,TA\n\n,degC\n21/06/2021 1:00 p.m.,200\n"
    data = read(text, columns={"When": "time", "Ta": "temp_air"}, units={"ta": "0.1 °C"}).data
    assert data["temp_air"].to_dict() == {pd.Timestamp("2021-06-21 13:00"): 20}
