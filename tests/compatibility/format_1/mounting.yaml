format: 1
extends: front
remove: [sky, ground]
parameters:
  depth: {default: 100 mm, above: 0}
  vent: {default: shut, choices: [shut, open]}
inputs:
  temp_attic: {default: temp_air}
variables:
  half: depth / 2
stacks:
  roof:
    slices: 2
    layers: [{material: mineral_wool, thickness: half}]
nodes:
  joint: 0
boundaries:
  attic: temp_attic
links:
  - {between: [module.front, air], kind: convection, mixing: 20}
  - {between: [module.back, joint], kind: conduction, thickness: half, conductivity: 0.04}
  - {between: [joint, roof.front], kind: contact, resistance: 0.125}
  - {between: [roof.back, attic], kind: conductance, conductance: 8}
  - {between: [joint, air], kind: conductance, conductance: 5, when: vent == 'open'}
outputs:
  temp_joint: T(joint)
