format: 1
description: A typical bifacial crystalline module between two sheets of glass
length: 1.7 m
width: 1.0 m
efficiency: 21 %
gamma_pdc: -0.34 %/K
bifaciality: 0.7
layers:
  - name: cover
    plies:
      - {material: glass, thickness: 2 mm}
      - {material: eva, thickness: 0.45 mm}
  - {name: cell, material: silicon, thickness: 0.18 mm}
  - {name: encapsulant, material: eva, thickness: 0.45 mm}
  - {name: backsheet, material: glass, thickness: 2 mm}
