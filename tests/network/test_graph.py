import networkx as nx
import pytest
from support import frame, rc

import thermonet as tn
from thermonet.network.scope import Scope

GLASS = {"material": "glass", "thickness": "4 mm"}
WOOD = {"material": "plywood", "thickness": "10 mm"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda net: net.add_node("plate"), "Duplicate name.*'plate'"),
        (lambda net: net.add_node("air"), "Duplicate name.*'air'"),
        (lambda net: net.add_node("x", -1), "capacity of x must be at least 0"),
        (lambda net: net.add_node("x", float("nan")), "finite"),
        (lambda net: net.add_boundary("x", -300), "at least -273.15"),
        (lambda net: net.add_boundary("stored", 0), "column of the energy balance"),
        (lambda net: net.add_source("air", 1), "is a boundary"),
        (lambda net: net.connect("plat", "air", tn.Conductance(1)), "Did you mean 'plate'"),
        (lambda net: net.connect("plate", "plate", tn.Conductance(1)), "two different ends"),
        (lambda net: net.connect("plate", "air", 25), "Conductance"),
        (lambda net: tn.Conductance(-1), "at least 0"),
        (lambda net: tn.Radiation(emissivity=1.2), "at most 1"),
        (lambda net: tn.Conduction("3 kg", 1), "Unknown unit"),
        (lambda net: tn.Convection(wnd=1), "Did you mean 'wind'"),
        (lambda net: net.add_stack("s", [GLASS | {"thickness": 0}]), "more than 0"),
        (lambda net: net.add_stack("s", [{"material": "glas"}]), "Did you mean 'glass'"),
        (lambda net: net.add_stack("s", [GLASS], (1, 2)), "2 layers"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(change, message):
    net = rc()
    with pytest.raises(tn.ThermonetError, match=message):
        change(net)
    assert net == rc()


def test_floating_nodes_are_named():
    net = rc()
    net.add_node("island", 5)
    net.add_node("islet")
    net.connect("island", "islet", tn.Conductance(1))
    with pytest.raises(tn.ThermonetError, match="Floating nodes: 'island', 'islet'"):
        tn.simulate(net, frame(temp_air=0, poa_global=0))


def test_nodes_lie_on_slice_faces_and_hold_half_of_each_neighbour():
    net = tn.Network()
    net.add_stack("s", [GLASS, WOOD], (2, 1))
    assert isinstance(net.graph, nx.MultiDiGraph)
    capacities = {name: Scope(net).amount(c) for name, c in net.graph.nodes(data="capacity")}
    glass, wood = 2500 * 835 * 0.004, 500 * 1600 * 0.01
    expected = {
        "s.front": glass / 4,
        "s.glass.1": glass / 2,
        "s.plywood": glass / 4 + wood / 2,
        "s.back": wood / 2,
    }
    assert capacities == pytest.approx(expected)


def test_a_lumped_stack_is_one_node_with_all_the_mass():
    net = tn.Network()
    net.add_stack("s", [GLASS, WOOD], "lumped")
    [(name, capacity)] = net.graph.nodes(data="capacity")
    assert (name, Scope(net).amount(capacity)) == ("s", pytest.approx(16_350))


def test_parameters_change_a_copy_and_compile_nothing(monkeypatch):
    net = rc(conductance="u")
    net.add_parameter("u", 10, above=0)
    weather = frame(temp_air=0, poa_global=100)
    assert tn.simulate(net, weather).temperatures.plate.iloc[0] == pytest.approx(9)
    monkeypatch.delattr("thermonet.solve.kernel.MachineCode")
    assert tn.simulate(net.with_parameters(u=30), weather).temperatures.plate.iloc[
        0
    ] == pytest.approx(3)
    assert net.value("u") == 10


def test_when_leaves_a_part_out():
    net = rc(conductance=10)
    net.add_parameter("fan", "off", choices=["on", "off"])
    net.connect("plate", "air", tn.Conductance(20), when="fan == 'on'")
    for fan, expected in (("off", 9), ("on", 3)):
        result = tn.simulate(net.with_parameters(fan=fan), frame(temp_air=0, poa_global=100))
        assert result.temperatures.plate.iloc[0] == pytest.approx(expected)
