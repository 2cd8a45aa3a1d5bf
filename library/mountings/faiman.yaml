format: 1
description: Faiman's equation, as pvlib's faiman
extends: one_node
parameters:
  u0: {default: 25 W/m²K, above: 0, assumed: true, description: Loss in still air}
  u1: {default: 6.84, unit: Ws/m³K, min: 0, assumed: true, description: Loss for each m/s of the weather's wind}
sources:
  # u0 and u1 already allow for reflection and electricity, so the net heat is poa_global itself.
  cell_light: {node: module.cell, power: poa_global + electricity}
links:
  - {between: [module.front, air], kind: conductance, conductance: u0 + u1 * wind_speed}
