format: 1
description: Bardhi's steady balance of one node in still air
extends: one_node
physics: bardhi
parameters:
  heat_form:
    default: absorbed
    choices: [reflected, absorbed, transmitted]
    description: "The share of light that is heat: 1 − ρ − η, ατ − η or ατ − τη, where ατ is the absorptance"
  reflectance: {default: 0.1, min: 0, max: 1, description: "ρ, for the form reflected"}
  transmittance: {default: 0.9, min: 0, max: 1, description: "τ of the cover, for the form transmitted"}
  radiation_form:
    default: black
    choices: [black, grey]
    description: "black: εσF(T⁴ − T_s⁴). grey: σF(εT⁴ − ε_s T_s⁴)"
  sky_emissivity: {default: 0.95, min: 0, max: 1, description: For the form grey}
  ground_emissivity: {default: 0.9, min: 0, max: 1, description: For the form grey}
inputs:
  effective_irradiance:
    default: where(heat_form == 'transmitted', transmittance, 1) * max(poa_global, 0)
    quiet: true
variables:
  front_light: >-
    where(heat_form == 'reflected', 1 - reflectance, where(given(absorptance), absorptance, 0.9))
    * max(poa_global, 0)
  upper_view: lone_sky_view(tilt=surface_tilt)
  lower_view: 1 - upper_view
boundaries:
  # In the grey form each face sees its own equivalent black surroundings.
  sky:
    temperature: >-
      where(radiation_form == 'grey',
      black_equivalent(temp_other=temp_sky, emissivity_other=sky_emissivity, emissivity=emissivity_front),
      temp_sky)
  ground:
    temperature: >-
      where(radiation_form == 'grey',
      black_equivalent(temp_other=temp_ground, emissivity_other=ground_emissivity, emissivity=emissivity_front),
      temp_ground)
  sky_behind:
    when: radiation_form == 'grey'
    temperature: black_equivalent(temp_other=temp_sky, emissivity_other=sky_emissivity, emissivity=emissivity_back)
  ground_behind:
    when: radiation_form == 'grey'
    temperature: black_equivalent(temp_other=temp_ground, emissivity_other=ground_emissivity, emissivity=emissivity_back)
links:
  - {between: [module.front, air], kind: convection, length: array_length, width: array_width}
  - {between: [module.back, air], kind: convection, length: array_length, width: array_width}
  - {between: [module.front, sky], kind: radiation, emissivity: emissivity_front, view: upper_view}
  - {between: [module.front, ground], kind: radiation, emissivity: emissivity_front, view: lower_view}
  - {between: [module.back, sky], kind: radiation, emissivity: emissivity_back, view: lower_view, when: radiation_form == 'black'}
  - {between: [module.back, ground], kind: radiation, emissivity: emissivity_back, view: upper_view, when: radiation_form == 'black'}
  - {between: [module.back, sky_behind], kind: radiation, emissivity: emissivity_back, view: lower_view}
  - {between: [module.back, ground_behind], kind: radiation, emissivity: emissivity_back, view: upper_view}
