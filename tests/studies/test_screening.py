import json

import numpy as np
import pandas as pd
import pytest
from pvlib import irradiance, location, temperature
from support import command, shared

import thermonet as tn
from thermonet.studies.screening.rules import screen

SITE = {"latitude": 35.0, "longitude": 0.0}
NOON = 12


@pytest.fixture
def data():
    """Ten clear days on a plane at 30°, by pvlib, with nothing wrong."""
    times = pd.date_range("2021-06-15", periods=240, freq="1h", tz="UTC", name="time")
    site = location.Location(**SITE)
    sun, sky = site.get_solarposition(times), site.get_clearsky(times, linke_turbidity=3)
    parts = irradiance.get_total_irradiance(30, 180, sun.zenith, sun.azimuth, **sky)
    wave = np.sin(np.arange(240) / 5)
    data = sky.assign(poa_global=parts.poa_global, temp_air=20 + 5 * wave, wind_speed=2 + wave)
    data["temp_module"] = temperature.faiman(data.poa_global, data.temp_air, data.wind_speed)
    return data.assign(power=3 * data.poa_global * (1 - 0.004 * (data.temp_module - 25)))


def flagged(data, **site):
    flags = screen(tn.Weather(data, **site), network=tn.mount("glass_backsheet")).flags
    return {rule: np.flatnonzero(rows).tolist() for rule, rows in flags.items() if rows.any()}


def test_sound_data_has_no_flags(data):
    assert flagged(data, **SITE) == {}


@pytest.mark.parametrize(
    ("rule", "rows", "changes"),
    [
        ("missing", [3], {"temp_air": -999}),
        ("missing", [3], {"temp_module": 99.9}),
        ("missing", [NOON], {"power": -9999}),
        ("stuck", [0, 1, 2, 3], {"temp_module": 0}),
        ("stuck", list(range(20, 28)), {"wind_speed": 2.5}),
        ("snow", [NOON], {"temp_air": -1, "temp_module": 0, "power": 0}),
        ("too_cold", [NOON], {"temp_air": 40, "temp_module": 39}),
        ("irradiance", [NOON], {"ghi": 700}),
        ("irradiance", [0], {"poa_global": 150}),
        ("off_mpp", [NOON], {"power": 1000}),
    ],
)
def test_each_fault_gets_its_flag_alone(data, rule, rows, changes):
    for name, value in changes.items():
        data.loc[data.index[rows], name] = value
    assert flagged(data, **SITE) == {rule: rows}


def test_a_code_among_like_readings_is_a_reading(data):
    data.loc[data.index[NOON], "poa_global"] = 999
    assert flagged(data, **SITE) == {}


@pytest.mark.parametrize("site", [SITE, {}])
def test_a_loss_at_the_same_hour_each_day_is_shade(data, site):
    data.loc[data.index.hour == 9, "power"] *= 0.5
    assert flagged(data, **site) == {"shaded": list(range(9, 240, 24))}


def test_nothing_is_deleted_and_idle_rules_are_named(data):
    data = data[["poa_global", "temp_air"]].copy()
    data.iloc[3, 1] = -999
    before = data.copy()
    found = screen(data)
    pd.testing.assert_frame_equal(data, before)
    assert found.flags.index.equals(data.index)
    assert (found.counts["missing"], found.sound.sum()) == (1, 239)
    assert "The rule off_mpp could not run. It needs measurements of `power`." in found.notes
    assert any("stuck could not run" in n for n in screen(data.reset_index(drop=True)).notes)


def test_bad_input(data):
    late = data.temp_module.shift(freq="30D")
    for options, message in (
        ({"measured": late}, "not overlap"),
        ({"power": late}, "not overlap"),
        ({"power": late.tz_localize(None)}, "not overlap"),
        ({"power": [1]}, "Series"),
        ({"network": "rack"}, "Network"),
    ):
        with pytest.raises(tn.ThermonetError, match=message):
            screen(data, **options)
    with pytest.raises(tn.ThermonetError, match="nothing to screen"):
        screen(pd.DataFrame({"x": [1]}))


@pytest.mark.parametrize("name", ["nist_ws_day", "pvpmc_abq_s1", "eurac_bolzano"])
def test_few_scored_rows_of_field_data_are_flagged(name):
    site = pd.read_csv(shared("field/sites.csv"), index_col="name").loc[name]
    place = site[["latitude", "longitude", "label"]].to_dict()
    weather = tn.read_weather(shared(f"field/{name}.csv"), **place)
    rack = tn.mount("glass_backsheet", tilt=site.tilt, azimuth=site.azimuth)
    assert screen(weather, network=rack).sound[weather.data.score == 1].mean() > 0.95


def test_the_command(data, capsys, write, tmp_path):
    data.loc[data.index[NOON], "power"] = 0
    data.rename(columns={"power": "dc"}).to_csv(tmp_path / "site.csv")
    file = write("module: glass_backsheet\nmounting: rack\nweather: site.csv")
    options = ["--power", "dc", "--out", tmp_path / "flags.csv"]
    assert json.loads(command(capsys, "screen", file, *options, "--json")[1])["sound"] == 239
    assert np.flatnonzero(pd.read_csv(tmp_path / "flags.csv").off_mpp).tolist() == [NOON]
    assert "239 of 240" in command(capsys, "screen", file, *options)[1]
    assert "Unknown column" in command(capsys, "screen", file, "--power", "ac")[2]
