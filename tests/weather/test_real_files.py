"""Real files, against pvlib's and pandas' readers and figures worked out independently."""

from pathlib import Path

import pandas as pd
import pvlib
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import shared

from thermonet.weather import read_weather

COLUMNS = ["ghi", "dni", "dhi", "temp_air", "temp_dew", "wind_speed", "wind_direction"]


def test_the_sample_agrees_with_pvlib():
    path = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    expected, site = pvlib.iotools.read_tmy3(path, coerce_year=1990)
    weather = read_weather("sample:greensboro")
    assert_array_equal(weather.data[COLUMNS], expected[COLUMNS])
    assert_allclose(weather.data["pressure"], 100 * expected["pressure"])
    assert (weather.data.index == expected.index).all()
    for name in ("latitude", "longitude", "altitude"):
        assert getattr(weather, name) == site[name]


def test_an_epw_agrees_with_pvlib():
    path = shared("weather/epw_iwec_amsterdam.epw")
    expected, _ = pvlib.iotools.read_epw(path)
    data = read_weather(path).data
    assert_array_equal(data[COLUMNS], expected[COLUMNS])
    assert_array_equal(data["longwave_down"], expected["ghi_infrared"])
    assert (data.index == expected.index + pd.Timedelta("1h")).all()  # pvlib stamps the start


@pytest.mark.parametrize(
    "name",
    [
        "epw_iwec_amsterdam.epw",
        "epw_latin1_mannheim.epw",
        "epw_meteonorm_leap2016.epw",
        "epw_nsrdb_30min.epw",
        "epw_pvgis_v53.epw",
        "tmy3_greensboro.csv",
    ],
)
def test_known_figures(name):
    expected = pd.read_csv(shared("weather/expected.csv"), index_col="file").loc[name]
    data = read_weather(shared(f"weather/{name}")).data
    assert len(data) == expected["rows"]
    assert data["temp_air"].mean() == pytest.approx(expected["mean_temp_air"], abs=1e-3)
    assert data["wind_speed"].mean() == pytest.approx(expected["mean_wind_speed"], abs=1e-3)
    assert data["ghi"].sum() == pytest.approx(expected["sum_ghi"])
    assert data.index.to_series().diff().nunique() == 1


@pytest.mark.parametrize("name", ["gantner_tempe", "nist_ws_day", "udk_berlin_roof_may"])
def test_field_data_agrees_with_pandas(name):
    path = shared(f"field/{name}.csv")
    expected = pd.read_csv(path, index_col="time", parse_dates=True)
    data = read_weather(path).data
    assert_array_equal(data[expected.columns], expected)
    assert (data.index == expected.index).all()
