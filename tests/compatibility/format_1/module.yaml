format: 1
length: 2 m
width: 1 m
efficiency: 20 %
gamma_pdc: 0 %/K
absorptance: 0.8
layers:
  - name: cover
    plies: [{material: glass, thickness: 3 mm}, {material: eva, thickness: 0.5 mm}]
  - {name: cell, thickness: 0.2 mm, conductivity: 150, density: 2330, specific_heat: 700, emissivity: 0.9}
