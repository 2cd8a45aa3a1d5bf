format: 1
description: SunSolve's M2, with wind and thermal mass
extends: sunsolve_m1
parameters:
  # The tracker of the white paper's table II: 15.5 to the air and 8.3 in place of the sky.
  u_c: {default: 23.8, assumed: true}
  u_v: {default: 3.2, unit: Ws/m³K, min: 0, assumed: true, description: Loss for each m/s of the weather's wind}
  module_mass: 13
links:
  - {between: [module.front, air], kind: conductance, conductance: u_c + u_v * wind_speed}
