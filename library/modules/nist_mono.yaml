format: 1
description: The monocrystalline facade module at NIST, from Neises (2011), appendix A
length: 1.0 m
width: 1.2 m
efficiency: 11.117 %   # 133.4 W
gamma_pdc: -0.41 %/K   # not published; estimated as alpha_sc / i_sc + beta_voc / v_mp
layers:
  - {name: cover, material: glass, thickness: 6 mm}
  - {name: cell, material: silicon, thickness: 0.3 mm}
  - {name: backsheet, material: backsheet, thickness: 0.17 mm}
