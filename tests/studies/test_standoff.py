import numpy as np
import pytest
from pvlib import temperature
from support import frame, greensboro, part_of

import thermonet as tn
from thermonet.studies.standoff import level_of, smallest


def summer():
    return part_of(greensboro(), 4300, 24 * 14)


def test_the_gap_meets_the_limit_and_a_tenth_less_does_not():
    network = tn.mount("glass_backsheet", "gap", rows=3)
    found = tn.standoff(network, summer(), 70)

    def t98(gap):
        return np.percentile(tn.simulate(network.with_parameters(gap=gap), summer()).temp_cell, 98)

    assert found.outcome == "found"
    assert t98(found.gap) <= 70 < t98(0.9 * found.gap)
    assert any("less than a year" in note for note in found.notes)


@pytest.mark.parametrize(
    ("limit", "outcome", "gap"), [(20, "none", None), (150, "narrowest", 0.003)]
)
def test_limits_outside_the_curve(limit, outcome, gap):
    found = tn.standoff(tn.mount("glass_backsheet", "gap"), summer(), limit)
    assert (found.outcome, found.gap) == (outcome, gap)


def test_a_network_with_no_gap_gets_its_level():
    light = np.linspace(0, 1000, 101)
    data = frame(101, poa_global=light, temp_air=35.0, wind_speed=0.0)
    found = tn.standoff(tn.mount("glass_backsheet", "faiman", u0=25), data)
    assert found.t98 == pytest.approx(temperature.faiman(980, 35, 0, u0=25), abs=0.01)
    assert (found.level, found.outcome, found.gap) == (1, "no_gap", None)
    assert "mounting `gap`" in found.notes[0]


def test_levels_include_their_tops():
    assert [level_of(t) for t in (70, 70.1, 80, 90, 90.1)] == [0, 1, 1, 2, None]


def test_a_curve_with_a_dip():
    assert smallest(lambda g: 1.9 <= g <= 2.5 or g > 7, [1, 2, 4, 8]) == pytest.approx(
        1.9, rel=0.02
    )
    assert smallest(lambda g: 1.6 <= g <= 1.68 or g > 1.8, [1, 2]) == pytest.approx(1.62, rel=0.02)


@pytest.mark.parametrize("bad", [{"limit": "warm"}, {"narrowest": 2}, {"temperature": "cell"}])
def test_bad_input(bad):
    with pytest.raises(tn.ThermonetError, match=next(iter(bad))):
        tn.standoff(tn.mount("glass_backsheet", "gap"), summer(), **bad)
