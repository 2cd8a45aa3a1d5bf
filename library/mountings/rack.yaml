format: 1
description: An open rack, with both faces outdoors
extends: front
variables:
  back_sky_view: lone_sky_view(tilt=180 - surface_tilt)
links:
  - {between: [module.back, air], kind: convection, length: array_length, width: array_width}
  - {between: [module.back, sky], kind: radiation, view: back_sky_view}
  - {between: [module.back, ground], kind: radiation, view: 1 - back_sky_view}
