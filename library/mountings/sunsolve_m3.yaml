format: 1
description: SunSolve's M3, with wind, thermal mass and radiation to the sky
extends: sunsolve_m2
parameters:
  sky: [measured, swinbank]
  u_c: {default: 15.5, assumed: true}
  emissivity: {default: 0.9, min: 0, max: 1, description: Longwave}
  pitch: {unit: m, above: 0, description: From row to row; unset for a lone row}
variables:
  sky_view: where(given(pitch), row_sky_view(tilt=surface_tilt, length=array_length), lone_sky_view(tilt=surface_tilt))
links:
  - {between: [module.front, sky], kind: radiation, emissivity: emissivity, view: sky_view}
