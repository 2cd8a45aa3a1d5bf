format: 1
description: A typical crystalline module with a glass front and a polymer back
length: 1.7 m
width: 1.0 m
efficiency: 20 %
gamma_pdc: -0.37 %/K
layers:
  - name: cover
    plies:
      - {material: glass, thickness: 3.2 mm}
      - {material: eva, thickness: 0.45 mm}
  - {name: cell, material: silicon, thickness: 0.18 mm}
  - {name: encapsulant, material: eva, thickness: 0.45 mm}
  - {name: backsheet, material: backsheet, thickness: 0.3 mm}
