format: 1
description: The polycrystalline NIST module with its four inches of insulation
extends: nist_poly
backing:
  - {name: insulation, material: extruded_polystyrene, thickness: 101.6 mm}
