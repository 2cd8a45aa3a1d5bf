format: 1
description: SunSolve's M1, one steady U-value
extends: one_node
parameters:
  u_c: {default: 29 W/m²K, above: 0, description: Loss to the air with no wind}
links:
  - {between: [module.front, air], kind: conductance, conductance: u_c}
