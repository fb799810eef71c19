version: 1
description: Fields that must agree with each other, and with the site.

rules:
  dew-above-air:
    summary: The dew point is above the dry-bulb temperature.
    let: {rounding: 0.5}
    require: temp_dew <= temp_air + rounding
    columns: [temp_air, temp_dew]
    blame: witnesses
    explains: [humidity-mismatch]
    why: Air cannot hold that much water.
    fix: Find which of the three values is wrong, and compute it from the other two.
    recipe: auto
    source: Psychrometrics

  zeros-for-missing:
    summary: Dry bulb, dew point and relative humidity are all zero.
    require: temp_air != 0 or temp_dew != 0 or relative_humidity != 0
    show: []
    columns: [temp_air, temp_dew, relative_humidity]
    explains: [humidity-mismatch, temperature-spike]
    why: No air has these three values. A logger or spreadsheet wrote zero for a missing record.
    fix: Take the record as missing, and estimate it.
    recipe: auto
    source: Psychrometrics

  humidity-mismatch:
    summary: Temperature, dew point and relative humidity do not agree.
    severity: warning
    let:
      # Below freezing, sources differ on whether humidity is over ice or over water.
      degrees_allowed: 4 + 0.15 * max(-temp_dew, 0)
      points_allowed: 10
    require: >
      relative_humidity > 0 and abs(temp_dew - dew_from_humidity) <= degrees_allowed
      or abs(relative_humidity - humidity_from_dew) <= points_allowed
    show: [temp_air, temp_dew, relative_humidity, humidity_from_dew]
    columns: [temp_air, temp_dew, relative_humidity]
    blame: witnesses
    why: >
      Any two give the third. EnergyPlus takes moisture from relative humidity and other tools from
      the dew point, so they would simulate different climates.
    fix: Find which of the three values is wrong, and compute it from the other two.
    recipe: auto
    source: Psychrometrics

  pressure-elevation:
    summary: Pressure does not fit the site's elevation.
    per: file
    let: {usual: median(pressure)}
    require: abs(usual / standard_pressure - 1) < 0.05
    message: >
      Pressure is about {usual:,.0f} Pa, but {standard_pressure:,.0f} Pa goes with {elevation:,.0f} m.
      {map_verdict}
    columns: [pressure]
    why: >
      Air density, and with it every air flow, is wrong by as much. Either the pressure was reduced
      to sea level or the elevation is wrong.
    fix: Bring sea-level pressure up to the station if a map confirms the elevation; else check that.
    recipe: auto
    source: The standard atmosphere

  sea-level-pressure:
    summary: Pressure looks reduced to sea level.
    severity: warning
    per: file
    let:
      usual: mean(pressure)
      excess: usual / standard_pressure - 1
      # A year's mean at a station is within 1.5% of the standard atmosphere's.
      most: 0.018
      sea_level: 101325
    where: hours(present(pressure)) > 300 * 24 and excess < 0.05
    require: excess < most or abs(usual / sea_level - 1) > 0.008
    message: >
      Pressure averages {usual:,.0f} Pa, as at sea level; that is {excess:.1%} too high for
      {elevation:,.0f} m. {map_verdict}
    columns: [pressure]
    why: Air density, and with it every air flow, is too high by as much.
    fix: Check the elevation. If it is right, run the step station-pressure on this rule.
    source: The standard atmosphere

  opaque-above-total:
    summary: Opaque sky cover exceeds total sky cover.
    severity: warning
    tolerate: 0.001
    require: opaque_sky_cover <= total_sky_cover
    columns: [opaque_sky_cover]
    why: Opaque cloud is a part of all cloud. EnergyPlus estimates missing infrared from it.
    fix: Check whether the two columns are swapped.
    source: EnergyPlus, Auxiliary Programs

  infrared-implausible:
    summary: Infrared from the sky does not fit the air's temperature.
    severity: warning
    tolerate: 0.005
    require: 0.4 * black_body < ghi_infrared < black_body + 25
    columns: [ghi_infrared]
    why: >
      The sky never radiates much more than a black body at the air's temperature, nor only a small
      part of that.
    fix: Estimate it from temperature, dew point and cloud.
    recipe: auto
    source: BSRN comparison test (Long and Dutton)

  snow-in-warm-air:
    summary: There is snow on the ground in warm weather.
    let:
      warm: mean(temp_air, per=month) > 15 and min(temp_air, per=day) > 8
      never_melts: >
        min(snow_depth, per=file) == max(snow_depth, per=file)
        and max(mean(temp_air, per=month), per=file) > 15
    where: present(snow_depth)
    require: snow_depth <= 0 or not (warm or never_melts)
    show: [snow_depth, temp_air]
    columns: [snow_depth]
    why: >
      It is a filler under the missing code, such as SWERA's 899 cm. EnergyPlus takes any depth as
      snow, and applies the ground reflectance for snow.
    fix: Mark it as missing.
    recipe: auto
    source: SWERA

  illuminance-mismatch:
    summary: Illuminance does not fit irradiance.
    severity: warning
    tolerate: 0.01
    let: {efficacy: global_hor_illum / ghi}
    where: ghi > 100 and max(global_hor_illum, per=file) > 0
    require: 70 <= efficacy <= 170
    show: [efficacy]
    columns: [global_hor_illum, direct_normal_illum, diffuse_horizontal_illum, zenith_luminance]
    why: >
      Daylight gives 90 to 130 lm/W. EnergyPlus ignores illuminance, but daylight tools read it.
      Some files hold hundreds of lux, and others were not refreshed after an edit.
    fix: Compute it from irradiance where it is impossible. Elsewhere either may be the wrong one.
    recipe: auto
    source: Perez et al. 1990
