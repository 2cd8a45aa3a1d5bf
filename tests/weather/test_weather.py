"""Weather(frame): what is accepted, masked, noted and refused."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from support import frame

from thermonet.errors import ThermonetError
from thermonet.weather import Weather


def test_sound_weather_has_no_notes_and_no_assumed_site():
    weather = Weather(frame(3, ghi=[-5.0, 0.0, 1400.0], temp_air=-50.0, wind_speed=40.0))
    assert weather.notes == []
    assert weather.label == "instant"
    assert weather.latitude is weather.longitude is weather.altitude is weather.wind_height is None


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(2),
        pd.Index(["hot", "hot"]),
        pd.MultiIndex.from_tuples([(1, "a"), (1, "b")]),
        pd.to_timedelta([0, 60], unit="s"),
        pd.DatetimeIndex(["2021-06-02", "1999-01-01"]),
        pd.date_range("2021-10-31 02:00+02:00", periods=2, freq="h").tz_convert("Europe/Berlin"),
        pd.date_range("2021-01-01", periods=2, tz="Asia/Kathmandu"),
    ],
)
def test_any_index_is_kept(index):
    weather = Weather(pd.DataFrame({"temp_air": [20, -999]}, index))
    pd.testing.assert_index_equal(weather.data.index, index)
    assert_array_equal(weather.data["temp_air"], [20, np.nan])


@pytest.mark.parametrize("dtype", ["int8", "uint16", "float32", "Int64", object, str, "category"])
def test_known_columns_become_floats(dtype):
    data = Weather(pd.DataFrame({"ghi": pd.Series([0, 100]).astype(dtype)})).data
    assert data["ghi"].dtype == np.float64
    assert data["ghi"].tolist() == [0, 100]


@pytest.mark.parametrize(
    ("missing", "dtype"), [(None, "Float64"), (None, object), (pd.NA, object), ("ERR", object)]
)
def test_missing_values_are_counted(missing, dtype):
    weather = Weather(pd.DataFrame({"ghi": pd.Series([1.5, missing], dtype=dtype)}))
    assert_array_equal(weather.data["ghi"], [1.5, np.nan])
    assert "ghi: no value in 1 row of 2." in weather.notes


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("temp_air", 20, 99.9),
        ("temp_air", 20, -99),
        ("ghi", 800, 9999),
        ("poa_global", 800, np.inf),
        ("wind_speed", 0, -1),
        ("longwave_down", 300, 9999),
        ("albedo", 0.2, 999),
        ("pressure", 101_325, 999_999),
    ],
)
def test_impossible_values_are_masked_in_a_copy(name, good, bad):
    given = frame(3, **{name: [good, bad, good]})
    weather = Weather(given)
    assert_array_equal(weather.data[name], [good, np.nan, good])
    assert weather.notes[0].startswith(f"{name}: 1 value outside")
    assert given[name].iloc[1] == bad


def test_other_columns_pass_through():
    given = pd.DataFrame({"load": [-9999], "remark": ["snow"], 7: [1]})
    pd.testing.assert_frame_equal(Weather(given).data, given)


def test_a_known_column_under_another_name_is_pointed_out():
    (note,) = Weather(frame(ghi_infrared=300.0)).notes
    assert "'ghi_infrared' is not taken as longwave_down" in note


def test_a_sound_minute_year_is_not_copied():
    given = frame(525_600, temp_air=20.0)
    assert np.shares_memory(Weather(given).data["temp_air"].to_numpy(), given["temp_air"].values)


@pytest.mark.parametrize("value", [1000, 100])
def test_pressure_in_hpa_or_kpa_is_converted_even_among_missing_codes(value):
    weather = Weather(frame(3, pressure=[value, 9999, 9999]))
    assert_array_equal(weather.data["pressure"], [100_000, np.nan, np.nan])
    assert "converted to Pa" in weather.notes[0]


@pytest.mark.parametrize(
    ("name", "values", "unit"),
    [
        ("temp_air", np.linspace(50, 90, 48), "Fahrenheit"),
        ("temp_air", np.linspace(50, 250, 48), "tenths"),
        ("relative_humidity", np.linspace(0.2, 1, 48), "a fraction"),
        ("ghi", np.linspace(0, 1, 48), "kW/m²"),
        ("ghi", np.linspace(0, 3e6, 48), "J/m²"),
        ("precipitable_water", np.linspace(3, 30, 48), "mm"),
    ],
)
def test_a_likely_wrong_unit_is_noted(name, values, unit):
    assert f"{name} looks like {unit}" in Weather(frame(48, **{name: values})).notes[0]


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        ("site.epw", {}, "Use read_weather"),
        (pd.DataFrame({"ghi": []}), {}, "no rows"),
        (pd.DataFrame([[1, 2]], columns=["ghi", "ghi"]), {}, "more than one column named 'ghi'"),
        (frame(ghi=True), {}, "real numbers"),
        (frame(ghi="sunny"), {}, "must hold numbers, not 'sunny'"),
        (frame(2, temp_air=[293.15, 999.9]), {}, "kelvin.*Subtract 273.15"),
        (frame(ghi=1), {"label": "centre"}, "Did you mean 'center'"),
        (frame(ghi=1), {"latitude": -106}, "latitude must be a number from -90 to 90"),
        (frame(ghi=1), {"longitude": "8"}, "longitude"),
        (frame(ghi=1), {"altitude": np.nan}, "altitude"),
        (frame(ghi=1), {"wind_height": 0}, "wind_height"),
    ],
)
def test_refusals(given, options, message):
    with pytest.raises(ThermonetError, match=message):
        Weather(given, **options)
