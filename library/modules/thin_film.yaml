format: 1
description: A typical thin-film module, deposited on its front glass
length: 1.2 m
width: 0.6 m
efficiency: 17 %
gamma_pdc: -0.30 %/K
layers:
  - {name: cover, material: glass, thickness: 3.2 mm}
  # A film this thin neither stores nor resists heat, so silicon can stand in for any absorber.
  - {name: cell, material: silicon, thickness: 4 µm}
  - {name: encapsulant, material: eva, thickness: 0.45 mm}
  - {name: backsheet, material: glass, thickness: 3.2 mm}
