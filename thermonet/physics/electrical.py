"""Electrical power per m² of module, W/m², from the light that the cells can use."""

from thermonet.algebra.expression import Value
from thermonet.algebra.functions import positive_part
from thermonet.physics.constants import STC_TEMPERATURE
from thermonet.physics.registry import correlation, declare_role

declare_role("electrical", "Electrical power, W/m²", default="linear")


@correlation("electrical", source="Evans (1981)", valid={"temp_cell": (-50, 120)})
def linear(
    effective_irradiance: Value, temp_cell: Value, efficiency: Value, gamma_pdc: Value
) -> Value:
    """Efficiency falls in a line with cell temperature."""
    derate = positive_part(1 + gamma_pdc * (temp_cell - STC_TEMPERATURE))
    return efficiency * effective_irradiance * derate


@correlation("electrical", name="measured", source="No model")
def measured_power(power: Value, length: Value, width: Value) -> Value:
    """The weather's column `power`, W a module."""
    return power / (length * width)
