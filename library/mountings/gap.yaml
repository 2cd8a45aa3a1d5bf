format: 1
description: Standing off a roof or wall, with air drawn through the gap by buoyancy and wind
extends: channel
parameters:
  rails: {default: open, choices: [open, up_slope, along_ridge], assumed: true, description: Rails let air pass only along themselves}
inputs:
  wind_share:
    default:
      - where(rails == 'open', 1, abs(cos(wind_direction - surface_azimuth + where(rails == 'up_slope', 0, 90))))
      - 2 / pi   # the mean over all directions
    fill_gaps: true
    quiet: true
    description: Share of the wind that runs along the rails
variables:
  sideways: rails == 'along_ridge'
  run: where(sideways, array_width, array_length)
  span: where(sideways, array_length, array_width)
  channel_wind: wind_share * wind
  # Even a level gap vents, as warm air spills from the upper half of its ends.
  rise: where(sideways, 0, array_length * sin(surface_tilt)) + gap / 2 * abs(cos(surface_tilt))
  openness: smooth_step(gap / array_length, 0.02, 0.25)
  airflow_model: gap_model == 'airflow'
  edge_view: where(airflow_model, open_area * (1 - parallel_view(length=array_length, width=array_width)), thesis_rack)

  # The thesis: both walls lose half of what their mean temperature drives, and a wide gap is a rack.
  thesis_gap: gap_model == 'thesis' and gap <= array_length
  thesis_rack: gap_model == 'thesis' and gap > array_length
  t_walls: (K(module.back) + K(roof)) / 2
  by_wind: >-
    gap_forced(t_a=t_walls, t_b=K(air), wind=channel_wind, area=array_length * array_width,
    run=where(rails == 'open', wind_length(length=array_length, width=array_width), run))
  by_buoyancy: where(sideways, 0, gap_free(t_a=t_walls, t_b=K(air), length=array_length, tilt=surface_tilt))
  both_walls: cbrt(by_wind ** 3 + by_buoyancy ** 3)
nodes:
  channel: {when: airflow_model}
  roof: {when: 1 - thesis_rack}
links:
  - {between: [module.back, channel], kind: vented_wall, openness: openness, wind: open_area * channel_wind, length: array_length, width: array_width}
  - {between: [roof, channel], kind: vented_wall, openness: openness, wind: open_area * channel_wind, length: array_length, width: array_width, tilt: surface_tilt}
  - {between: [module.back, roof], kind: radiation, emissivity_other: roof_emissivity, view: 1 - edge_view}
  - {between: [module.back, sky], kind: radiation, view: edge_view * front_ground_view, when: 1 - thesis_gap}
  - {between: [module.back, ground], kind: radiation, view: edge_view * front_sky_view, when: 1 - thesis_gap}
  - {between: [roof, sky], kind: radiation, emissivity: roof_emissivity, view: edge_view * front_sky_view, when: airflow_model}
  - {between: [roof, ground], kind: radiation, emissivity: roof_emissivity, view: edge_view * front_ground_view, when: airflow_model}

  - {between: [module.back, air], kind: shared_loss, share: 0.5, when: thesis_gap}
  - {between: [roof, air], kind: shared_loss, share: 0.5, when: thesis_gap}
  - {between: [module.back, roof], kind: shared_loss, share: -0.25, when: thesis_gap}  # makes the halves equal
  - {between: [module.back, air], kind: convection, length: array_length, width: array_width, when: thesis_rack}
