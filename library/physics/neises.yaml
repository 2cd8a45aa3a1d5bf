format: 1
description: The choices of Neises (2011), which SAM's heat transfer model follows
extends: default
parameters:
  free: nellis_klein
  forced: turbulent
  mixing: cubic
  wind_profile: as_given
  sky: [measured, berdahl_martin, swinbank]
  gap_model: thesis
