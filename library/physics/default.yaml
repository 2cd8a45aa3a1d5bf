format: 1
description: Turbulent convection, wind brought to the module, and the best sky that the weather allows
parameters:
  free: walton
  forced: turbulent
  mixing: cubic
  expansion: film
  wind_profile: power_law
  sky: [measured, clark_allen, berdahl_martin, swinbank]
  electrical: linear
  gap_model: {default: airflow, choices: [airflow, thesis], description: How a gap is cooled}
