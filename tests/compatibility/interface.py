"""The public interface as plain data. Run this file to pin additions in `interface.json`."""

import dataclasses
import inspect
import json
from pathlib import Path

import typer

import thermonet as tn
from thermonet.cli import app
from thermonet.network import library
from thermonet.network.links import KINDS
from thermonet.network.materials import materials
from thermonet.physics.registry import choosable_roles
from thermonet.report.diagram import Diagram
from thermonet.symbolic.derivation import Derivation

PINNED = Path(__file__).with_name("interface.json")


def arguments(function):
    """Each argument as `position name=default`; a keyword-only one has no position."""
    for position, argument in enumerate(inspect.signature(function).parameters.values()):
        plain = isinstance(argument.default, str | int | float | tuple | None)
        default = (
            ""
            if argument.default is argument.empty
            else f"={argument.default!r}"
            if plain
            else "=..."
        )
        place = "*" if argument.kind is argument.KEYWORD_ONLY else position
        yield f"{place} {'**' * (argument.kind is argument.VAR_KEYWORD)}{argument.name}{default}"


def members(name, cls):
    fields = (
        [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    )
    own = [
        key for base in cls.__mro__ if base.__module__.startswith("thermonet") for key in vars(base)
    ]
    public = sorted({key for key in (*fields, *own) if not key.startswith("_")})
    yield f"{name} has", public
    for key in public:
        if inspect.isfunction(method := getattr(cls, key, None)):
            yield f"{name}.{key}()", list(arguments(method))


def described(name, value):
    if inspect.ismodule(value):
        yield f"{name} has", sorted(value.__all__)
        for key in value.__all__:
            yield from described(f"{name}.{key}", getattr(value, key))
    elif inspect.isclass(value):
        yield from members(name, value)
        if value in (tn.Network, tn.Weather):
            yield f"{name}()", list(arguments(value))
    elif inspect.isfunction(value):
        yield f"{name}()", list(arguments(value))
        returned = inspect.signature(value).return_annotation
        if dataclasses.is_dataclass(returned) and returned.__name__ not in tn.__all__:
            yield from members(returned.__name__, returned)


def interface():
    found = dict(described("tn", tn))
    found |= dict([*members("Derivation", Derivation), *members("Diagram", Diagram)])
    scenario = tn.load_scenario(PINNED.with_name("format_1") / "scenario.yaml")
    for made in (scenario, scenario.weather, tn.ThermonetError("")):
        attributes = (key for key in vars(made) if not key.startswith("_"))
        found[f"a {type(made).__name__} has"] = sorted(attributes)
    for name, command in typer.main.get_command(app).commands.items():
        found[f"thermonet {name}"] = sorted(
            flag for option in command.params for flag in (*option.opts, *option.secondary_opts)
        )
    found |= {shelf: library.names(shelf) for shelf in ("mountings", "modules", "physics")}
    found["materials"] = sorted(materials())
    for name in library.names("mountings"):
        network = tn.mount("glass_backsheet", name)
        found[f"mounting {name}"] = sorted([*network.parameters, *network.inputs])
    for name, role in choosable_roles().items():
        found[f"role {name}"] = sorted(key for key, law in role.laws.items() if law.built_in)
    found |= {
        f"link {name}": list(arguments(kind.law.function))
        for name, kind in KINDS.items()
        if kind.law.built_in
    }
    return found


if __name__ == "__main__":
    lines = (
        f"{json.dumps(key)}: {json.dumps(value)}" for key, value in sorted(interface().items())
    )
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
