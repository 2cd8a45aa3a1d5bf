"""Tables in workbooks, Parquet and compressed files, and the limits on size."""

import datetime as dt
import gzip
import io
import random
import sys
import zipfile
from contextlib import suppress

import pandas as pd
import pytest

from thermonet.errors import ThermonetError
from thermonet.weather import limits

TIMES = pd.to_datetime(["2021-06-21 23:00", "2021-06-22 00:00"])
FRAME = pd.DataFrame({"temp_air": [1.234, -2.125], "ghi": [1000, 0]}, TIMES)


def workbook(*sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def packed(kind, frame=FRAME):
    if kind == "xlsx":
        return workbook([["time", *frame], *frame.itertuples()])
    if kind == "Parquet":
        pytest.importorskip("pyarrow")
        return frame.to_parquet()
    if kind == "gzip":
        return gzip.compress(frame.to_csv().encode(), mtime=0)
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("roof.csv", frame.to_csv())
    return file.getvalue()


each_kind = pytest.mark.parametrize("kind", ["xlsx", "Parquet", "gzip", "zip"])


@each_kind
def test_the_content_tells_the_container(read, kind):
    weather = read(packed(kind))
    assert weather.data.to_dict() == FRAME.to_dict()
    assert weather.format == f"plain table ({kind})"


def test_parquet_keeps_the_instants_of_a_zone(read):
    frame = FRAME.tz_localize("Asia/Kolkata")
    assert read(packed("Parquet", frame)).data.to_dict() == frame.to_dict()


def test_a_workbook_as_people_keep_one(read):
    day = dt.date(2021, 6, 21)
    rows = [
        ["Roof"],
        [],
        [None, "Date", "Time", "Air temperature (°C)", "GHI", "Remark"],
        [None, day, dt.time(22, 59, 59, 998_000), 1.234, "1000,0", "wiped,\nby hand"],
        [None, day, dt.timedelta(hours=24), -2.125, 0],
    ]
    assert read(workbook([["Read me"]], rows)).data[list(FRAME)].to_dict() == FRAME.to_dict()


@pytest.mark.parametrize(("kind", "module"), [("xlsx", "openpyxl"), ("Parquet", "pyarrow")])
def test_a_missing_library_names_the_extra(read, monkeypatch, kind, module):
    content = packed(kind)
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ThermonetError, match=r"thermonet\[tables\]"):
        read(content)


@each_kind
def test_the_size_limit_holds_for_what_a_file_unpacks_to(read, monkeypatch, kind):
    content = packed(kind, pd.DataFrame({"remark": "x" * 5000}, TIMES.repeat(100)))
    monkeypatch.setattr(limits, "MOST_BYTES", 100_000)
    with pytest.raises(ThermonetError, match="unpacks to more than the limit of 0.1 MB"):
        read(content)


@each_kind
def test_the_limit_on_rows(read, monkeypatch, kind):
    monkeypatch.setattr(limits, "MOST_ROWS", 1)
    with pytest.raises(ThermonetError, match="more rows than the limit"):
        read(packed(kind))


@each_kind
def test_damage_gives_no_other_exception(read, kind):
    chance, whole = random.Random(0), packed(kind)
    for _ in range(25):
        at = chance.randrange(len(whole))
        with suppress(ThermonetError):
            read(whole[:at] + chance.choice([b"", chance.randbytes(1) + whole[at + 1 :]]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time,ghi\n2021-06-21," + "1" * 100_000, "line 2: .*limit is 100,000"),
        ("time" + ",x" * 2000 + "\n2021-06-21" + ",1" * 2000, "2,001 columns; the limit is 2,000"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls workbook"),
    ],
    ids=["line", "columns", "xls"],
)
def test_refusals(read, content, message):
    with pytest.raises(ThermonetError, match=message):
        read(content)
