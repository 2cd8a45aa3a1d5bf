import pytest

import thermonet as tn

HEAD = "length: 1\nwidth: 1\nefficiency: 20 %\ngamma_pdc: -0.4 %/K\n"
LAYERS = """layers:
  - {material: glass, thickness: 3 mm}
  - {name: cell, material: glass, thickness: 1 mm}
"""


def test_plies_merge_into_one_slab_with_their_resistance_and_capacity():
    cover = tn.load_module("glass_backsheet").layers[0]
    assert cover.thickness / cover.conductivity == pytest.approx(0.0032 / 1.04 + 0.00045 / 0.35)
    capacity = cover.thickness * cover.density * cover.specific_heat
    assert capacity == pytest.approx(0.0032 * 2500 * 835 + 0.00045 * 960 * 2090)


def test_the_nist_modules_have_their_rated_power():
    for name, watts in (("nist_mono", 133.4), ("nist_poly_insulated", 154.2)):
        module = tn.load_module(name)
        assert 1000 * module.efficiency * module.length * module.width == pytest.approx(
            watts, abs=0.05
        )


def test_a_file_with_overrides(write):
    module = tn.load_module(write(HEAD + LAYERS), width="90 cm", emissivity_back=0.5)
    assert (module.width, module.gamma_pdc, module.emissivity_front, module.emissivity_back) == (
        0.9,
        -0.004,
        0.84,
        0.5,
    )
    assert module.optical_depth == pytest.approx(0.012)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + LAYERS.replace("name: cell", "name: wafer"), "line 5.*name: cell"),
        (HEAD.replace("20 %", "20") + LAYERS, "line 3.*at most 1"),
        (HEAD.replace("width", "widht") + LAYERS, "line 2.*Did you mean 'width'"),
        (HEAD + LAYERS.replace("3 mm", "thick"), "line 6.*must be a number"),
        (LAYERS, "needs: length, width"),
        ("extends: file.yaml\n", "extends itself"),
    ],
)
def test_a_wrong_file(write, text, message):
    with pytest.raises(tn.ThermonetError, match=message):
        tn.load_module(write(text))


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"lenght": 1}, "'length'"),
        ({"gamma_pdc": -0.4}, "at least -0.02"),
        ({"absorptance": 0.1}, "cannot exceed"),
    ],
)
def test_a_wrong_override(overrides, message):
    with pytest.raises(tn.ThermonetError, match=message):
        tn.load_module("glass_glass", **overrides)
