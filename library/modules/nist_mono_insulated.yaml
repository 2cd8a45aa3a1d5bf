format: 1
description: The monocrystalline NIST module with its four inches of insulation
extends: nist_mono
backing:
  - {name: insulation, material: extruded_polystyrene, thickness: 101.6 mm}
