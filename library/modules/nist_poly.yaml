format: 1
description: The polycrystalline facade module at NIST, under ETFE, from Neises (2011), appendix A
length: 1.0 m
width: 1.2 m
efficiency: 12.85 %    # 154.2 W
gamma_pdc: -0.32 %/K   # not published; estimated as alpha_sc / i_sc + beta_voc / v_mp
layers:
  - {name: cover, material: etfe, thickness: 0.05 mm}
  - {name: cell, material: silicon, thickness: 0.3 mm}
  - {name: backsheet, material: backsheet, thickness: 0.17 mm}
