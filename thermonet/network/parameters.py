"""Parameters: the named numbers and choices that a network leaves open."""

from dataclasses import dataclass, replace

from thermonet.errors import ThermonetError, located, one_of, unknown
from thermonet.network import units
from thermonet.network.domains import BY_NAME, Amount, Domain
from thermonet.physics import registry
from thermonet.wording import brief


@dataclass(frozen=True)
class Parameter:
    """A value with its limits. `None` is unset; text is a choice; `assumed` marks a default
    that results should mention."""

    value: Amount | str | None
    domain: Domain
    choices: tuple[str, ...] = ()
    description: str = ""
    assumed: bool = False

    def set_to(self, given: object, name: str) -> "Parameter":
        """This parameter with another value, checked."""
        value: Amount | str | None
        with located(given):
            if given is None:
                value = None
            elif self.choices:
                value = one_of(f"{name}:", given, self.choices)
            else:
                value = read_argument(name, given, self.domain)
        return replace(self, value=value, assumed=False)


def read_argument(name: str, given: object, domain: Domain | None = None) -> Amount | str:
    """A value of `name`. Where that is a role, text names correlations in order of preference."""
    if name in registry.choosable_roles():
        if isinstance(given, list | tuple) and given:
            given = ", ".join(map(str, given))
        if isinstance(given, str) and units.split(given) is None:
            with located(given):
                return ", ".join(registry.find(name, law).name for law in preferences(given))
    if domain is None:
        domain = BY_NAME.get(name) or Domain(unit_of(given))
    return domain.read(given, name)


def preferences(choice: str) -> list[str]:
    """The correlations that a role's value names."""
    return [name.strip() for name in choice.split(",")]


def unit_of(given: object) -> str:
    """The unit that a value such as "200 mm" is kept in; "" for anything else."""
    quantity = units.split(given) if isinstance(given, str) else None
    if quantity is None or not quantity[1]:
        return ""
    inside = units.inside_unit(quantity[1])
    if inside is None:
        raise unknown("unit", quantity[1], units.known_units())
    return inside


def declared_unit(unit: str | None, default: object, name: str) -> str:
    """A parameter's unit: as declared, or that of its default."""
    if unit is None:
        return unit_of(default)
    inside = units.inside_unit(unit)
    if inside is None or unit == "K":
        return str(unit)
    if units.convert(1.0, unit, inside, name) != 1.0:
        raise ThermonetError(
            f"Formulas see {name} in {inside or 'plain numbers'}, not in {brief(unit)}: "
            f"leave out `unit` and write it after the default, as in '1 {unit}'."
        )
    return inside
