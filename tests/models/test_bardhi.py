"""Bardhi et al. (2012), tables II, III and V."""

import numpy as np
import pytest
from support import closure, frame, greensboro, part_of

import thermonet as tn
from thermonet.network import library

# W/m², °C, then % of the light: front to sky and ground, back to sky and ground, convection.
TABLE_V = np.array(
    [
        [100, 20.12, 72.41, 0.04, 4.86, 0.53, 0.09, 0.08],
        [200, 25.31, 49.17, 0.95, 3.30, 12.37, 6.76, 5.45],
        [300, 29.77, 40.55, 1.19, 2.72, 15.51, 9.99, 8.04],
        [400, 33.87, 36.02, 1.30, 2.42, 16.87, 11.85, 9.54],
        [500, 37.75, 33.22, 1.35, 2.23, 17.60, 13.08, 10.52],
        [600, 41.44, 31.30, 1.38, 2.10, 18.05, 13.94, 11.21],
        [700, 44.98, 29.92, 1.41, 2.01, 18.36, 14.59, 11.73],
        [800, 48.39, 28.87, 1.43, 1.94, 18.57, 15.08, 12.12],
        [900, 51.69, 28.04, 1.44, 1.88, 18.74, 15.47, 12.43],
        [1000, 54.90, 27.39, 1.45, 1.84, 18.87, 15.78, 12.68],
    ]
)
TABLE_II = [
    ({"heat_form": "reflected", "reflectance": 0.1}, 44.98),
    ({"heat_form": "reflected", "reflectance": 0.0888}, 45.32),
    ({"absorptance": 0.9}, 44.98),
    ({"absorptance": 0.855}, 43.56),
    ({"absorptance": 0.875}, 44.19),
    ({"absorptance": 0.81}, 42.12),
    ({"heat_form": "transmitted", "absorptance": 0.9, "transmittance": 0.9}, 45.35),
    ({"heat_form": "transmitted", "absorptance": 0.8742, "transmittance": 0.93}, 44.43),
    ({"heat_form": "transmitted", "absorptance": 0.81, "transmittance": 0.9}, 42.51),
    ({"heat_form": "transmitted", "absorptance": 0.855, "transmittance": 0.95}, 43.75),
]


def solve(mounting="bardhi", light=700.0, engine="compiled", wind_speed=0.0, **options):
    module = tn.load_module(
        "glass_backsheet",
        length=1.586,
        width=0.769,
        absorptance=0.9,
        efficiency=0.12,
        emissivity_front=0.91,
        emissivity_back=0.85,
    )
    weather = frame(np.size(light), poa_global=light, temp_air=20, wind_speed=wind_speed)
    return tn.simulate(tn.mount(module, mounting, tilt=30, **options), weather, "steady", engine)


def shares(result, light, behind=""):
    links = [
        "front to sky (radiation)",
        "front to ground (radiation)",
        f"back to sky{behind} (radiation)",
        f"back to ground{behind} (radiation)",
        "front to air (convection)",
        "back to air (convection)",
    ]
    return 100 * result.heat_flows[[f"module.{link}" for link in links]].to_numpy() / light


@pytest.mark.parametrize(
    ("mounting", "options"), [("bardhi", {}), ("rack", {"nodes": "lumped", "physics": "bardhi"})]
)
def test_table_v(mounting, options, engine):
    result = solve(mounting, TABLE_V[:, 0], engine, **options)
    assert result.temp_cell.to_numpy() == pytest.approx(TABLE_V[:, 1], abs=0.15)
    assert shares(result, TABLE_V[:, :1]) == pytest.approx(TABLE_V[:, 2:], abs=0.15)
    assert result.power.to_numpy() == pytest.approx(0.12 * TABLE_V[:, 0] * 1.586 * 0.769)


def test_table_iii(engine):
    result = solve(radiation_form="grey", engine=engine)
    assert result.temp_cell.iloc[0] == pytest.approx(46.48, abs=0.15)
    published = [29.5, 1.5, 1.8, 16.8, 15.7, 12.7]
    assert shares(result, 700, "_behind")[0] == pytest.approx(published, abs=0.15)
    assert closure(result) < 1e-6


@pytest.mark.parametrize(("options", "published"), TABLE_II)
def test_table_ii(options, published):
    assert solve(**options).temp_cell.iloc[0] == pytest.approx(published, abs=0.15)


def test_efficiency_that_falls_with_temperature():
    result = solve(electrical="linear", gamma_pdc=-0.004)
    assert result.temp_cell.iloc[0] == pytest.approx(45.3, abs=0.15)  # §2.A


def test_wind_has_no_effect_and_the_notes_say_so():
    windy, still = solve(wind_speed=4), solve()
    assert windy.temp_cell.iloc[0] == pytest.approx(still.temp_cell.iloc[0])
    assert any("calm" in note for note in set(windy.notes) - set(still.notes))


@pytest.mark.parametrize("mounting", library.names("mountings"))
def test_the_physics_set_serves_every_template(mounting):
    net = tn.mount("glass_backsheet", mounting, physics="bardhi")
    result = tn.simulate(net, part_of(greensboro(), 4000, 96))
    assert result.temperatures.notna().all().all()
    assert closure(result) < 1e-4
