"""A PV module: its size, electrical figures, optics and layers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from thermonet.errors import ThermonetError, all_of, located
from thermonet.files import PathLike
from thermonet.network import library
from thermonet.network.documents import Document
from thermonet.network.domains import BY_NAME, FRACTION, LENGTH, Domain
from thermonet.network.schema import File, LayerEntry, Scalar, validate
from thermonet.network.stacks import Layer, Stack
from thermonet.network.templates import LONGEST_INHERITANCE
from thermonet.physics.constants import STC_IRRADIANCE, STC_TEMPERATURE
from thermonet.physics.diode import Diode, maximum_power
from thermonet.pv.datasheet import from_cec, from_datasheet

CELL = "cell"
_EXTINCTION = 4.0  # 1/m, of low-iron glass (Neises 2011)
_ELECTRICAL_DATA = ("datasheet", "cec")
_HIGHEST_EFFICIENCY = 0.5  # beyond it, the size cannot be that of the datasheet's module


def _figure(domain: Domain, description: str, **default: Any) -> Any:
    return field(metadata={"domain": domain, "description": description}, **default)


@dataclass(frozen=True, kw_only=True)
class Module:
    """What `load_module` returns. One of the `layers`, front to back, is named "cell"."""

    name: str
    description: str = ""
    layers: tuple[Layer, ...]
    length: float = _figure(LENGTH, "Up the slope")
    width: float = _figure(LENGTH, "Across the slope")
    efficiency: float = _figure(FRACTION, "At 1000 W/m² and 25 °C; 0 is open circuit")
    gamma_pdc: float = _figure(Domain("1/K", min=-0.02, max=0.02), "Change of power with heat")
    emissivity_front: float = _figure(FRACTION, "Longwave")
    emissivity_back: float = _figure(FRACTION, "Longwave")
    absorptance: float | None = _figure(FRACTION, "Replaces the cover's optics", default=None)
    refractive_index: float = _figure(Domain(min=1, max=4), "Of the cover", default=1.526)
    optical_depth: float = _figure(Domain(min=0), "The cover's extinction times its thickness")
    bifaciality: float = _figure(FRACTION, "Rear over front efficiency", default=0.0)
    diode: Diode | None = None
    """De Soto's parameters, from a `datasheet` or a `cec` name."""


FIGURES: dict[str, Mapping[str, Any]] = {
    name: entry.metadata for name, entry in Module.__dataclass_fields__.items() if entry.metadata
}
"""Each number of a module, with its `domain` and `description`."""


class ModuleLayerEntry(LayerEntry):
    """A slab, or several `plies` that count as one layer."""

    plies: list[LayerEntry] = []  # noqa: RUF012 (pydantic copies defaults)


class ModuleFile(File):
    """A module. `backing` adds layers behind those that it has or inherits."""

    extends: str | None = None
    length: Scalar = None
    width: Scalar = None
    efficiency: Scalar = None
    gamma_pdc: Scalar = None
    emissivity_front: Scalar = None
    emissivity_back: Scalar = None
    absorptance: Scalar = None
    refractive_index: Scalar = None
    optical_depth: Scalar = None
    bifaciality: Scalar = None
    datasheet: dict[str, Scalar] | None = None
    cec: str | None = None
    layers: list[ModuleLayerEntry] = []  # noqa: RUF012
    backing: list[ModuleLayerEntry] = []  # noqa: RUF012


def load_module(name: "PathLike | Module" = "glass_backsheet", **overrides: Any) -> Module:
    """A module from the library (`thermonet list modules`) or from a YAML file.

    Keywords replace its figures: `length` and `width` (m), `efficiency`, `gamma_pdc` (1/K),
    `absorptance`, `emissivity_front`, `emissivity_back`, `refractive_index`, `optical_depth` and
    `bifaciality`. A given `absorptance` replaces the optics of the cover.

    For the five-parameter model give one of these. Each also sets `efficiency`, unless it is given.

    - `datasheet`: `v_mp`, `v_oc` (V), `i_mp`, `i_sc` (A), `alpha_sc` (A/K), `beta_voc` (V/K) and
      `cells_in_series`. The two coefficients may be text such as "-0.3 %/K".
    - `cec`: a name in pvlib's CEC table, which brings the size and `gamma_pdc` too.
    """
    module = name if isinstance(name, Module) else _from_document(library.find("modules", name))
    all_of("figure of a module:", overrides, [*FIGURES, *_ELECTRICAL_DATA])
    module = Module(**_updated(vars(module), overrides))
    if module.absorptance is not None and module.efficiency > module.absorptance:
        raise ThermonetError(
            f"A module's efficiency ({module.efficiency:g}) cannot exceed its absorptance "
            f"({module.absorptance:g})."
        )
    return module


def _updated(values: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A module's values with the given figures, over those that its electrical data imply."""
    figures = _figures(given)
    keys = [key for key in given if key in _ELECTRICAL_DATA and given[key] is not None]
    if not keys:
        return {**values, **figures}
    with located(keys[-1]):
        if len(keys) > 1:
            raise ThermonetError("Give a module a `datasheet` or a `cec` name, not both.")
        if keys[0] == "cec":
            diode, listed = from_cec(given["cec"])
            area = listed.pop("area")
            if "length" not in listed and "length" in values:
                scale = math.sqrt(area / (values["length"] * values["width"]))
                listed |= {side: scale * values[side] for side in ("length", "width")}
        else:
            diode, listed = from_datasheet(given["datasheet"]), {}
        updated = {**values, **listed, **figures, "diode": diode}
        if "length" in updated and "width" in updated:
            area = updated["length"] * updated["width"]
            watts = float(maximum_power(diode, STC_IRRADIANCE, STC_TEMPERATURE))
            efficiency = watts / (STC_IRRADIANCE * area)
            if efficiency > _HIGHEST_EFFICIENCY:
                raise ThermonetError(
                    f"{watts:.0f} W from {area:.3g} m² is an efficiency of {efficiency:.0%}. "
                    "Give the `length` and `width` of the datasheet's module."
                )
            updated["efficiency"] = figures.get("efficiency", efficiency)
    return updated


def _figures(given: Mapping[str, Any]) -> dict[str, Any]:
    figures = {}
    for key, value in given.items():
        if key in FIGURES and value is not None:
            with located(key):
                figures[str(key)] = FIGURES[key]["domain"].number(value, key)
    return figures


def _from_document(document: Document, depth: int = 0) -> Module:
    data = validate(document, ModuleFile, document.data)
    values: dict[str, Any] = {"layers": ()}
    if data.get("extends"):
        with located(document.place("extends")):
            if depth > LONGEST_INHERITANCE:
                raise ThermonetError("This module extends itself, directly or through others.")
            parent = library.find("modules", data["extends"], document.path.parent)
            values = dict(vars(_from_document(parent, depth + 1)))
    for key in ("layers", "backing"):
        added = []
        for number, entry in enumerate(data.get(key, [])):
            with located(document.place(key, number)):
                added.append(_plies(entry))
        if added:
            kept = values["layers"] if key == "backing" else ()
            values["layers"] = (*kept, *(_merged(plies) for plies in added))
            values["emissivity_back"] = added[-1][-1].emissivity
            if not kept:
                values["emissivity_front"] = added[0][0].emissivity
                values["optical_depth"] = _EXTINCTION * _number(added[0][0], "thickness")
    values = _updated(values, data)
    values |= {
        "name": str(data.get("name") or document.path.stem),
        "description": str(data.get("description", "")),
    }
    with located(document.place("layers")):
        values["layers"] = Stack.of(values["layers"], 1).layers
        if CELL not in [layer.name for layer in values["layers"]]:
            raise ThermonetError(f"One layer of a module must have `name: {CELL}`.")
    needed = ("length", "width", "efficiency", "gamma_pdc", "emissivity_front", "emissivity_back")
    if missing := [key for key in needed if values.get(key) is None]:
        raise ThermonetError(f"The module needs: {', '.join(missing)}.", document.place())
    return Module(**values)


def _plies(entry: Mapping[str, Any]) -> list[Layer]:
    """The plies of a layer, each under the layer's name."""
    if not entry.get("plies"):
        layers = [Layer.of({key: value for key, value in entry.items() if key != "plies"})]
    elif others := entry.keys() - {"name", "plies"}:
        raise ThermonetError(f"A layer of plies takes {', '.join(sorted(others))} from them.")
    else:
        layers = [Layer.of(ply) for ply in entry["plies"]]
    for layer in layers:
        for key in vars(layer).keys() & BY_NAME.keys():
            if getattr(layer, key) is not None:
                _number(layer, key)
    name = str(entry.get("name") or layers[0].name)
    if not name.isidentifier():
        raise ThermonetError(f"A module's layer needs a one-word name, not {name!r}.")
    return [replace(layer, name=name) for layer in layers]


def _number(layer: Layer, key: str) -> float:
    return BY_NAME[key].number(getattr(layer, key), f"{key} of {layer.name}")


def _merged(plies: Sequence[Any]) -> Layer:
    """One slab with the thickness, resistance, mass and heat capacity of several."""
    if len(plies) == 1:
        return replace(plies[0], emissivity=None)  # type: ignore[no-any-return]
    thickness = sum(ply.thickness for ply in plies)
    resistance = sum(ply.thickness / ply.conductivity for ply in plies)
    mass = sum(ply.thickness * ply.density for ply in plies)
    capacity = sum(ply.thickness * ply.density * ply.specific_heat for ply in plies)
    return Layer(
        plies[0].name, thickness, thickness / resistance, mass / thickness, mass and capacity / mass
    )
