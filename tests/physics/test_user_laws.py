"""One Python function adds a law to both engines and to YAML."""

import math

import numpy as np
import pytest
from support import frame, rc

import thermonet as tn


@tn.correlation("forced", source="A test", valid={"wind": (0, 3)})
def doubling(wind):
    return 10 + 2 * wind


@tn.link(source="A test")
def quadratic(t_a, t_b, strength):
    return strength * np.sqrt((t_a - t_b) ** 2 + 1e-12)


def test_a_correlation(engine, write):
    path = write(
        "nodes: {plate: 0}\nboundaries: {air: 0}\nsources: {sun: {node: plate, power: 360}}\n"
        "links:\n  - {between: [plate, air], kind: convection, forced: doubling, free: none}\n"
    )
    result = tn.simulate(tn.load_network(path), frame(3, wind_speed=[1, 4, 5]), engine=engine)
    assert result.temperatures.plate.to_list() == pytest.approx([30, 20, 18])
    assert "doubling was used outside its range (wind 0 to 3) in 2 rows." in result.notes
    assert result.sources["doubling"] == "A test"


def test_a_link(engine, tmp_path):
    net = rc(conductance=0, source=200)
    net.connect("plate", "air", quadratic(strength=2))
    net.save(tmp_path / "net.yaml")
    assert "kind: quadratic" in (tmp_path / "net.yaml").read_text()
    for network in (net, tn.load_network(tmp_path / "net.yaml")):
        result = tn.simulate(network, frame(temp_air=5), engine=engine)
        assert result.temperatures.plate.iloc[0] == pytest.approx(15)


def test_a_replaced_law_takes_effect():
    for conductance in (10, 20):
        kind = tn.link(lambda g=conductance: g, name="replaced")
        net = rc(conductance=0, source=200)
        net.connect("plate", "air", kind())
        plate = tn.simulate(net, frame(temp_air=0)).temperatures.plate
        assert plate.iloc[0] == pytest.approx(200 / conductance)


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (lambda t_a: 1 if t_a > 300 else 2, "numpy's where"),
        (lambda t_a: math.sqrt(t_a), "numpy's functions"),
        (lambda t_a: np.floor(t_a), "cannot use numpy.floor"),
        (lambda t_a: None, "must return a number"),
    ],
)
def test_a_law_that_cannot_be_traced_says_why(function, advice):
    net = rc()
    net.connect("plate", "air", tn.link(function, name="untraceable")())
    with pytest.raises(tn.ThermonetError, match=f"untraceable.*{advice}"):
        tn.simulate(net, frame(temp_air=0, poa_global=0))


def test_built_in_laws_cannot_be_replaced():
    with pytest.raises(tn.ThermonetError, match="built in"):
        tn.correlation("forced", name="mcadams")(lambda wind: wind)
