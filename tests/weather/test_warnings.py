"""Missing codes within the possible range, and clocks that disagree with the sun."""

import numpy as np
import pandas as pd
import pytest
from pvlib.location import Location

from thermonet.weather import Weather, read_weather

SITE = {"latitude": -34.0, "longitude": 151.0}


def column(name, values):
    index = pd.date_range("2021-06-21", periods=len(values), freq="h")
    return pd.DataFrame({name: values}, index).to_csv()


@pytest.mark.parametrize(
    ("name", "values", "masked"),
    [
        ("ghi", [300, 999, 999, 999, 400], 3),
        ("ghi", [0, 999, 0, 800, 999, 900], 1),
        ("ghi", [995, 999, 1002, 999, 998, 999], 0),
        ("temp_module", [30, 99.9, 99.9, 99.9], 3),
        ("wind_direction", [10, -99, -99, -99], 3),
        ("wind_speed (km/h)", [10, 99.9, 99.9, 99.9], 3),
        ("pressure", [101_300, 99_999, 99_999, 99_999], 3),
        ("pressure (hPa)", [1013, 999, 999, 999], 0),
        ("relative_humidity", [80, 99, 99, 99], 0),
    ],
)
def test_codes_within_the_possible_range(read, name, values, masked):
    weather = read(column(name, values))
    assert weather.data.isna().sum().item() == masked
    assert any(f"code in {masked} row" in note for note in weather.notes) == bool(masked)


@pytest.mark.parametrize(
    ("name", "low", "high", "unit"),
    [
        ("temp_module", 50, 500, "tenths"),
        ("temp_dew", 40, 65, "Fahrenheit"),
        ("wind_speed", 5, 80, "tenths"),
        ("relative_humidity", 300, 900, "tenths"),
        ("pressure", 10_000, 10_200, "tenths"),
    ],
)
def test_a_likely_wrong_unit(name, low, high, unit):
    weather = Weather(pd.DataFrame({name: np.linspace(low, high, 48).round()}))
    assert f"{name} looks like {unit}" in weather.notes[0]


@pytest.fixture(scope="module")
def hourly_means():
    """Ten days of pvlib's clear sky, dimmed at random, stamped at the start of each hour."""
    times = pd.date_range("2021-11-01 00:02:30", periods=2880, freq="5min", tz="Etc/GMT-10")
    ghi = Location(**SITE).get_clearsky(times, model="haurwitz").resample("h").mean()
    return (ghi * np.random.default_rng(0).uniform(0.3, 1, (240, 1))).tz_localize(None).to_csv()


@pytest.mark.parametrize(
    ("label", "zone", "shift"),
    [
        ("start", 10, None),
        ("center", 10, "30 minutes earlier"),
        ("end", 10, "1 hour earlier"),
        ("start", 9.5, "30 minutes later"),
        ("start", 0, "10 hours later"),
        ("start", None, None),
    ],
)
def test_light_against_the_sun(read, hourly_means, label, zone, shift):
    notes = read(hourly_means, label=label, timezone=zone, **SITE).notes
    warnings = [note for note in notes if "than the sun" in note]
    assert len(warnings) == bool(shift)
    for warning in warnings:
        assert all(text in warning for text in (shift, "`label`", "`timezone`"))


def test_the_sample_year_agrees_with_the_sun():
    assert not any("than the sun" in note for note in read_weather("sample:greensboro").notes)


def test_a_frame_has_no_format():
    assert Weather(pd.DataFrame({"ghi": [0]})).format is None
