version: 1
description: Irradiance against the sun, and its components against each other.

let:
  # Unknown if daylight is missing; a gap at night does not matter.
  daily_ghi: total(max(ghi, 0), where=zenith < 90 or present(ghi))
  # Brighter than cloud can make the sky, even over snow.
  looks_cloudless: ghi > 0.83 * clean_ghi and zenith < 80

rules:
  zero-daily-total:
    summary: No sunlight is recorded on a day when the sun rose.
    severity: error
    per: day
    where: total(ghi_extra) > 500
    require: daily_ghi > 0
    columns: [ghi]
    blame: witnesses
    why: >
      Even the thickest cloud passes a few percent of the sunlight. A day of zeros is a gap in the
      measurements that was filled with zero, and a simulation has no sun on that day.
    fix: Estimate the day from its neighbours, and say that it is an estimate.
    recipe: auto
    source: Yuan, Emura and Farnham 2015

  near-zero-daily-total:
    summary: A day has almost no sunlight, less than any cloud lets through.
    severity: error
    per: day
    let:
      darkest: 0.01
      daily_kt: daily_ghi / total(ghi_extra)
    where: total(ghi_extra) > 500 and daily_ghi > 0
    require: daily_kt >= darkest
    show: [daily_kt]
    columns: [ghi]
    blame: witnesses
    why: >
      The darkest days measured pass 3 to 4% of the extraterrestrial sunlight. Under 1%, the
      sensor was off or covered for most of the day.
    fix: Estimate the day from its neighbours, and say that it is an estimate.
    recipe: auto
    source: Bound set from measured stations; see docs/validation.md

  dark-hours:
    summary: There is no sunlight for hours under a high sun, on a day that is otherwise bright.
    severity: warning
    clock: either
    let:
      is_bright_day: max(kt, where=zenith < 75, per=day) > 0.4
      is_lost: ghi == 0 and run_hours(ghi) >= 2
    where: zenith < 65 and is_bright_day
    require: not is_lost
    show: [ghi, dni, dhi]
    columns: [ghi]
    blame: witnesses
    why: Even a thunderstorm leaves a few W/m². The zeros stand for missing values.
    fix: >
      Compute GHI from DNI and DHI if they show sunlight. To estimate it, add this rule to the step
      fill-sunlight; auto does not, since it keeps the total of a day that has one.
    recipe: auto
    source: Bound set from measured stations

  negative-irradiance:
    summary: An irradiance is negative.
    severity: error
    let: {least: -4}
    require: lowest(ghi, dni, dhi) >= least
    columns: [ghi, dni, dhi]
    why: >
      A pyranometer reads a few W/m² below zero at night as it cools. More than that is a fault,
      and EnergyPlus passes negative sunlight on unless its diagnostics are switched on.
    fix: Set the value to zero.
    recipe: auto
    source: BSRN physically possible limits (Long and Dutton)

  sun-at-night:
    summary: Sunlight is recorded while the sun is below the horizon.
    severity: error
    clock: either
    let: {twilight: 10}
    where: min_zenith > 92
    require: highest(ghi, dni, dhi) <= twilight
    show: [ghi, dni, dhi, min_zenith]
    columns: [ghi, dni, dhi]
    why: >
      Twilight gives a few W/m² at most. More means a wrong clock or a faulty sensor, and EnergyPlus
      drops such sunlight without a message.
    fix: Correct the clock if it is wrong; otherwise set the values to zero.
    recipe: auto
    source: Bound set from measured stations; see docs/validation.md

  ghi-limit:
    summary: GHI is higher than is physically possible.
    severity: error
    clock: either
    let: {limit: 1.5 * dni_extra * cos_zenith ** 1.2 + 100}
    require: ghi <= limit
    show: [ghi, limit]
    explains: [ghi-ceiling]
    columns: [ghi]
    blame: witnesses
    why: The limit leaves room for the brightest cloud edges that last one minute.
    fix: Check the clock and the units; then compute GHI from DNI and DHI, or estimate it.
    recipe: auto
    source: BSRN physically possible limits (Long and Dutton)

  dni-limit:
    summary: DNI is higher than is physically possible.
    severity: error
    let: {limit: "min(dni_extra, 1100 + 0.03 * elevation)"}
    require: dni <= limit
    show: [dni, limit]
    explains: [dni-ceiling]
    columns: [dni]
    blame: witnesses
    why: >
      The beam is never stronger than above the atmosphere, and even the cleanest air absorbs or
      scatters a fifth of it. Such values usually come from dividing by cos z under a low sun, or
      for a wrong solar position.
    fix: Compute it from GHI and DHI, or split GHI again.
    recipe: auto
    source: BSRN (Long and Dutton); IEA PVPS Task 16 (Forstinger et al. 2021)

  dhi-limit:
    summary: DHI is higher than is physically possible.
    severity: error
    clock: either
    let: {limit: 0.95 * dni_extra * cos_zenith ** 1.2 + 50}
    require: dhi <= limit
    show: [dhi, limit]
    columns: [dhi]
    blame: witnesses
    why: The atmosphere cannot scatter more light to the ground than it receives.
    fix: Check the clock; then compute it from GHI and DNI, or split GHI again.
    recipe: auto
    source: BSRN physically possible limits (Long and Dutton)

  kt-limit:
    summary: GHI is far above the sunlight at the top of the atmosphere.
    severity: error
    clock: either
    let:
      # Cloud edges lift one minute's Kt to 1.35, but they average out over an hour.
      most: 1.35 - 0.25 * interval
      twilight: 20
      limit: most * ghi_extra + twilight
    where: ghi > 50
    require: ghi <= limit
    show: [ghi, limit, kt]
    explains: [ghi-ceiling]
    columns: [ghi]
    blame: witnesses
    why: >
      Near sunrise and sunset this is the first sign of a wrong clock. At noon it points to a
      wrong unit or a spike.
    fix: Check the clock and the units; then compute GHI from DNI and DHI, or estimate it.
    recipe: auto
    source: IEA PVPS Task 16 (Forstinger et al. 2021), tightened for longer records

  ghi-ceiling:
    summary: GHI is higher than the cleanest sky with bright clouds gives at this site.
    severity: warning
    clock: either
    where: zenith < 85
    require: ghi <= ghi_ceiling
    show: [ghi, ghi_ceiling]
    columns: [ghi]
    blame: witnesses
    why: >
      The ceiling follows the sun, the pressure and the water vapour, and no measured hour is above
      it. An impossible peak makes cooling plant too large.
    fix: Check the clock; then compute GHI from DNI and DHI, or estimate it.
    recipe: auto
    source: Bird and Hulstrom 1981, with margins set from measured stations

  dni-ceiling:
    summary: DNI is higher than the cleanest air passes at this site.
    severity: warning
    clock: either
    where: zenith < 85
    require: dni <= dni_ceiling
    show: [dni, dni_ceiling]
    columns: [dni]
    blame: witnesses
    why: >
      The ceiling follows the sun, the pressure and the water vapour, and no measured hour is above
      it. Such values usually come from a DHI that is too low, and they overstate the peak load on
      façades.
    fix: Compute it from GHI and DHI, or split GHI again.
    recipe: auto
    source: Bird and Hulstrom 1981, with margins set from measured stations

  closure:
    summary: GHI does not equal DNI·cos z + DHI.
    severity: error
    clock: either
    let:
      tolerance: 0.08 if zenith < 75 else 0.15
      # Near the horizon DNI and cos z rise together, so the product of their means falls short.
      least: 10 + 0.04 * abs(dni) * interval
    where: zenith < 93 and highest(ghi, component_sum) > 50
    require: abs(ghi - component_sum) <= max(tolerance * component_sum, least)
    show: [ghi, component_sum, dni, dhi]
    columns: [ghi, dni, dhi]
    blame: witnesses
    why: >
      The three components describe one sky, so any two give the third. EnergyPlus reads DNI and
      DHI and ignores GHI: where they disagree, the building gets other sunlight than the file
      states.
    fix: Find which of the three components is wrong, and compute it from the other two.
    recipe: auto
    source: BSRN comparison test (Long and Dutton)

  diffuse-above-global:
    summary: DHI is higher than GHI, of which it is a part.
    severity: error
    let: {most: 1.05 if zenith < 75 else 1.10}
    where: highest(ghi, dhi) > 50
    require: dhi < most * ghi
    show: [dhi, ghi]
    columns: [ghi, dhi]
    blame: witnesses
    why: The margin allows for two instruments that differ under an overcast sky.
    fix: Find which of the three components is wrong, and compute it from the other two.
    recipe: auto
    source: BSRN diffuse ratio test (Long and Dutton)

  kn-above-kt:
    summary: The direct beam alone exceeds GHI (Kn > Kt).
    severity: error
    clock: either
    let: {rounding: 1}
    where: ghi > 50 and zenith < 90
    require: kn <= kt + rounding / ghi_extra
    show: [kn, kt, dni, ghi]
    columns: [ghi, dni]
    blame: witnesses
    why: Diffuse light would have to be negative.
    fix: Find which of the three components is wrong, and compute it from the other two.
    recipe: auto
    source: IEA PVPS Task 16 (Forstinger et al. 2021)

  igawa-bounds:
    summary: The day's diffuse fraction is too low for its GHI.
    severity: warning
    clock: corrected
    per: day
    let:
      lit: zenith < 80 and ghi > 50 and present(dhi)
      day_kc: mean(kc, where=lit)
      day_cle: mean(cle, where=lit)
      # Dry, high air is both bright and cloudless, so the margin widens for bright days.
      margin: clip(day_kc - 0.78, 0.10, 0.18)
    where: hours(lit) >= 3
    require: day_cle <= day_kc + margin
    show: [day_kc, day_cle]
    columns: [dni, dhi]
    why: >
      Whatever dims the sun also scatters it. A dim day (low Kc) with almost no diffuse light
      (high Cle) does not occur in nature: its DHI is too low and its DNI too high, which
      overstates the sun on façades that face it and understates daylight in the shade.
    fix: Split the day's GHI again.
    recipe: perez
    source: Yuan, Emura and Farnham 2015, with bounds set from measured stations

  below-rayleigh:
    summary: DHI is lower than air molecules alone would scatter.
    severity: warning
    clock: either
    tolerate: 0.01
    # DHI is often the small difference of two large measurements.
    let: {slack: 1 + 0.03 * ghi}
    where: ghi > 50 and cloud_ratio < 0.8
    require: dhi >= rayleigh_dhi - slack
    show: [dhi, rayleigh_dhi]
    columns: [dni, dhi]
    why: >
      Even clean air scatters some light. Less diffuse light than that means an offset in a sensor,
      or DHI that was derived from a DNI that is too high.
    fix: >
      Split GHI again with the recipe resplit. The recipe auto does so only where almost no diffuse
      light is left, or where DNI was derived badly.
    recipe: resplit
    source: Long and Shi 2008, with room for the error of the sensors

  bright-but-diffuse:
    summary: The sky is bright, yet nearly all of its light is diffuse.
    severity: warning
    clock: either
    tolerate: 0.01
    let:
      is_diffuse: cloud_ratio >= 0.96
      is_snow_light: may_have_snow > 0 and share(is_diffuse, where=looks_cloudless, per=month) < 0.05
    where: kt > 0.6 and ghi > 150 and zenith < 85 and not is_snow_light
    require: not is_diffuse
    show: [kt, cloud_ratio]
    columns: [dni, dhi]
    why: >
      Cloud that hides the sun also dims the sky. Most often the shade had left the sensor. Cloud
      over snow is bright, so cold days are tested only in months whose brightest hours fail too.
    fix: Split GHI again.
    recipe: auto
    source: IEA PVPS Task 16 (Forstinger et al. 2021)

  stalled-tracker:
    summary: The sky is bright, yet there is no direct beam.
    severity: warning
    clock: either
    tolerate: 0.01
    let:
      has_no_beam: kn < 0.0171
      is_snow_light: may_have_snow > 0 and share(has_no_beam, where=looks_cloudless, per=month) < 0.05
    where: kt > 0.533 and zenith < 85 and not is_snow_light
    require: not has_no_beam
    show: [kt, dni]
    columns: [dni, dhi]
    why: >
      A sun tracker that has stopped gives this pattern, and so does DNI that was calculated with a
      wrong solar position. A simulation then casts no shadows on a sunny day. Cloud over snow is
      bright, so cold days are tested only in months whose brightest hours fail too.
    fix: Split GHI again.
    recipe: auto
    source: IEA PVPS Task 16 (Forstinger et al. 2021)

  rare-irradiance:
    summary: An irradiance is possible, but extremely rare.
    severity: warning
    clock: either
    tolerate: 0.001
    let:
      overhead: dni_extra * cos_zenith ** 1.2
      ghi_excess: ghi - (1.2 * overhead + 50)
      dhi_excess: dhi - (0.75 * overhead + 30)
      dni_excess: dni - (0.95 * dni_extra * cos_zenith ** 0.2 + 10)
    where: zenith < 90
    require: highest(ghi_excess, dhi_excess, dni_excess) <= 0
    show: [ghi, dni, dhi, zenith]
    columns: [ghi, dni, dhi]
    blame: each
    why: One such value may be real. Many, near sunrise or sunset, point to a wrong clock.
    fix: Check the clock; then split GHI again.
    recipe: auto
    source: BSRN extremely rare limits (Long and Dutton)
