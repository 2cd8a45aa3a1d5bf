format: 1
description: The front face outdoors, and nothing behind
variables:
  front_sky_view: lone_sky_view(tilt=surface_tilt)
  front_ground_view: 1 - front_sky_view
links:
  - {between: [module.front, air], kind: convection, length: array_length, width: array_width}
  - {between: [module.front, sky], kind: radiation, view: front_sky_view}
  - {between: [module.front, ground], kind: radiation, view: front_ground_view}
