"""The Faiman and SunSolve templates, against pvlib, the white paper and their own equations."""

import numpy as np
import pvlib
import pytest
from scipy.constants import sigma
from scipy.optimize import brentq
from support import closure, frame, rough_minutes

import thermonet as tn

WEATHER = rough_minutes(60).assign(longwave_down=np.linspace(220, 420, 60))
WEATHER.iloc[:5, 0] = [0, 0, -3, 0, 20]
COLUMNS = [WEATHER[name] for name in ("poa_global", "temp_air", "wind_speed")]
NAMES = ["faiman", "faiman_rad", "extended_faiman", "sunsolve_m1", "sunsolve_m2", "sunsolve_m3"]


def mount(name, **options):
    return tn.mount("glass_backsheet", name, **options)


def steady(name, weather, **options):
    return tn.simulate(mount(name, gamma_pdc=0, **options), weather, "steady")


@pytest.mark.parametrize("mode", ["steady", "transient"])
@pytest.mark.parametrize("options", [{}, {"u0": 31, "u1": 1.6}])
def test_faiman_equals_pvlib(options, mode, engine):
    result = tn.simulate(mount("faiman", **options), WEATHER, mode, engine)
    expected = pvlib.temperature.faiman(*COLUMNS, **options).to_numpy()
    assert result.temp_cell.to_numpy() == pytest.approx(expected, abs=0.01)
    assert result.temp_module.to_numpy() == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("mode", ["steady", "transient"])
@pytest.mark.parametrize("options", [{}, {"u0": 20, "u1": 3, "sky_view": 0.8, "emissivity": 0.7}])
def test_faiman_rad_equals_pvlib(options, mode, engine):
    result = tn.simulate(mount("faiman_rad", **options), WEATHER, mode, engine)
    expected = pvlib.temperature.faiman_rad(*COLUMNS, WEATHER.longwave_down, **options)
    assert result.temp_module.to_numpy() == pytest.approx(expected.to_numpy(), abs=0.01)


@pytest.mark.parametrize("name", NAMES)
def test_power_follows_temperature_and_energy_closes(name):
    result = tn.simulate(mount(name), WEATHER)
    light = WEATHER.poa_global.clip(lower=0)
    expected = pvlib.pvsystem.pvwatts_dc(light, result.temp_cell, 340, -0.0037).to_numpy()
    assert result.power.to_numpy() == pytest.approx(expected, abs=0.01)
    assert 1.7 * result.balance.electrical.sum() == pytest.approx(result.power.sum(), rel=0.02)
    assert closure(result) < 1e-4


def test_the_white_papers_example():
    # 29 W/m²K at 30 K is 870 W/m² of heat, of which 19.7 W/m²K is not radiation.
    weather = frame(poa_global=870 / 0.7, temp_air=20, temp_sky=-10, wind_speed=0)
    result = steady("sunsolve_m3", weather, u_c=19.7, tilt=30, pitch=5, length=2)
    to_sky = result.heat_flows["module.front to sky (radiation)"].iloc[0]
    assert result.temp_cell.iloc[0] == pytest.approx(50, abs=0.02)
    assert to_sky == pytest.approx(279, abs=0.5)
    assert to_sky / 30 == pytest.approx(9.3, abs=0.05)
    assert steady("sunsolve_m1", weather).temp_cell.iloc[0] == pytest.approx(50)


def test_m2_relaxes_with_the_manuals_thermal_mass():
    weather = frame(20, poa_global=800, temp_air=20, wind_speed=2)
    result = tn.simulate(mount("sunsolve_m2", gamma_pdc=0), weather, initial=20)
    u = 15.5 + 8.3 + 3.2 * 2
    expected = 20 + 800 * 0.7 / u * (1 - np.exp(-u * 60 * np.arange(20) / (13 * 833)))
    assert result.temp_cell.to_numpy() == pytest.approx(expected, abs=0.05)


def test_every_term_of_the_extended_model():
    weather = frame(
        poa_global=900, poa_rear=100, temp_air=20, temp_ground=30, wind_speed=3, wind_direction=250
    )
    geometry = {"tilt": 40, "azimuth": 170, "pitch": 3.4, "bifaciality": 0.7}
    terms = {"u_c": 9, "u_c_tilt": 4, "u_v": 3, "a_v": 0.4, "b_v": 0.8, "delta_0": "0.5 rad"}
    result = steady("extended_faiman", weather, u_g=2, absorptance_rear=0.8, **geometry, **terms)
    tilt, sky = np.radians(40), 0.0552 * 293.15**1.5
    u = 9 + 4 * tilt + 3 * (1 + 0.4 * np.cos(0.8 * (np.radians(80) - 0.5))) * 3
    view = (3 - np.sqrt(5 - 4 * np.cos(tilt))) / 2
    heat = 0.9 * 900 + 0.8 * 100 - 0.2 * (900 + 0.7 * 100)

    def excess(t):
        radiated = view * sigma * 0.9 * ((t + 273.15) ** 4 - sky**4)
        return heat - u * (t - 20) - radiated - 2 * (t - 30)

    assert result.temp_cell.iloc[0] == pytest.approx(brentq(excess, 0, 100), abs=1e-3)


def test_a_wind_direction_is_needed_only_where_it_counts():
    weather = frame(poa_global=900, temp_air=20, wind_speed=3)
    plain = steady("sunsolve_m3", weather).temp_cell.iloc[0]
    assert steady("extended_faiman", weather).temp_cell.iloc[0] == pytest.approx(plain)
    with pytest.raises(tn.ThermonetError, match="wind_direction"):
        steady("extended_faiman", weather, a_v=0.3)
