version: 1
description: The range of every field, and missing values.

rules:
  temperature-range:
    summary: The dry-bulb temperature is out of range.
    require: -70 < temp_air < 57
    columns: [temp_air]
    blame: witnesses
    why: The highest ever measured is 56.7 °C, and EPW allows nothing under -70. EnergyPlus still uses such a value.
    fix: Compute it from dew point and relative humidity, or estimate it from the hours around.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  dew-point-range:
    summary: The dew point is out of range.
    require: -70 < temp_dew < 40
    columns: [temp_dew]
    blame: witnesses
    why: The highest ever measured is 35 °C. Often it is an unofficial missing code.
    fix: Compute it from temperature and relative humidity.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  humidity-range:
    summary: Relative humidity is out of range.
    require: 0 <= relative_humidity <= 110
    columns: [relative_humidity]
    blame: witnesses
    why: EnergyPlus takes the air's moisture from this column.
    fix: Compute it from temperature and dew point.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  pressure-range:
    summary: Pressure is out of range.
    require: 31000 < pressure < 120000
    columns: [pressure]
    why: EnergyPlus silently repeats the last good value.
    fix: Estimate it from the hours around.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  wind-speed-range:
    summary: The wind speed is out of range.
    require: 0 <= wind_speed <= 40
    columns: [wind_speed]
    why: Only the core of a tropical cyclone keeps up more. EnergyPlus still uses the value.
    fix: Estimate it from the hours around. If the storm was real, ignore this rule.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  wind-direction-range:
    summary: The wind direction is out of range.
    require: 0 <= wind_direction <= 360
    columns: [wind_direction]
    why: Directions run clockwise from north. Other values are unofficial codes.
    fix: Estimate it from the hours around.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  sky-cover-range:
    summary: A sky cover is outside 0 to 10 tenths.
    require: lowest(total_sky_cover, opaque_sky_cover) >= 0 and highest(total_sky_cover, opaque_sky_cover) <= 10
    columns: [total_sky_cover, opaque_sky_cover]
    blame: each
    why: EnergyPlus does not check it, and its estimate of infrared grows with the cube of cover.
    fix: Estimate it from the hours around.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  infrared-range:
    summary: Infrared from the sky is out of range.
    require: 40 <= ghi_infrared <= 700
    columns: [ghi_infrared]
    why: It sets the sky's temperature, and so the heat that roofs lose at night.
    fix: Estimate it from temperature, dew point and cloud.
    recipe: auto
    source: BSRN physically possible limits (Long and Dutton)

  precipitation-range:
    summary: Precipitation is negative, or more than has ever fallen in an hour.
    require: 0 <= liquid_precipitation_depth <= 400 * highest(liquid_precipitation_quantity, 1)
    show: [liquid_precipitation_depth]
    columns: [liquid_precipitation_depth]
    why: EnergyPlus wets surfaces and waters roofs with it.
    fix: Mark it as missing.
    recipe: auto
    source: Climatological records

  snow-depth-range:
    summary: The snow depth is negative.
    require: snow_depth >= 0
    columns: [snow_depth]
    why: It is an unofficial missing code.
    fix: Mark it as missing.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  unused-field-range:
    summary: A field that EnergyPlus does not use is out of range.
    severity: note
    let:
      least: >
        lowest(etr, etrn, global_hor_illum, direct_normal_illum, diffuse_horizontal_illum,
        zenith_luminance, visibility, ceiling_height, precipitable_water, aerosol_optical_depth,
        days_since_last_snowfall, albedo, liquid_precipitation_quantity, present_weather_observation)
      fullest: >
        highest(etr / 1420, etrn / 1420, albedo, global_hor_illum / 200000,
        direct_normal_illum / 140000, diffuse_horizontal_illum / 140000)
    require: least >= 0 and fullest <= 1 or least >= 0 and missing(fullest)
    show: [least, fullest]
    why: It is harmless to EnergyPlus, but daylight and PV tools read some of these fields.
    fix: Do not rely on the field.
    source: EnergyPlus, Auxiliary Programs

  missing-data:
    summary: Temperature, humidity, pressure or wind is missing.
    let:
      # A table need not have every column. An EPW must, though EnergyPlus can do without pressure.
      lacks_air: missing(temp_air) and (is_epw == 1 or present(max(temp_air, per=file)))
      lacks_dew: missing(temp_dew) and (is_epw == 1 or present(max(temp_dew, per=file)))
      lacks_humidity: >
        missing(relative_humidity) and (is_epw == 1 or present(max(relative_humidity, per=file)))
      lacks_pressure: missing(pressure) and present(max(pressure, per=file))
      lacks_wind: missing(wind_speed) and (is_epw == 1 or present(max(wind_speed, per=file)))
      lacks_direction: missing(wind_direction) and wind_speed > 0 and present(max(wind_direction, per=file))
    require: not (lacks_air or lacks_dew or lacks_humidity or lacks_pressure or lacks_wind or lacks_direction)
    show: [temp_air, temp_dew, relative_humidity, pressure, wind_speed, wind_direction]
    message: "Records lack values: {missing_columns}."
    columns: [temp_air, temp_dew, relative_humidity, pressure, wind_speed, wind_direction]
    blame: missing
    why: EnergyPlus silently repeats the last value, however long the gap.
    fix: >
      Compute it from the other columns, or estimate a short gap from the hours around it. A long
      gap or a whole column must come from another source, such as a reanalysis.
    recipe: auto
    source: EnergyPlus's weather reader

  missing-irradiance:
    summary: DNI or DHI is missing in daylight.
    let:
      lacks_dni: missing(dni) and (is_epw == 1 or present(max(dni, per=file)))
      lacks_dhi: missing(dhi) and (is_epw == 1 or present(max(dhi, per=file)))
    where: zenith < 90
    require: not (lacks_dni or lacks_dhi)
    show: [ghi, dni, dhi]
    columns: [dni, dhi]
    blame: missing
    why: EnergyPlus silently takes it as zero.
    fix: Compute it from the other two, split GHI, or estimate a short gap.
    recipe: auto
    source: EnergyPlus's weather reader

  missing-ghi:
    summary: GHI is missing in daylight.
    severity: warning
    where: zenith < 90 and (is_epw == 1 or present(max(ghi, per=file)))
    require: present(ghi)
    show: [dni, dhi]
    columns: [ghi]
    blame: missing
    why: EnergyPlus does not read GHI, but PV tools do, and most checks of sunlight need it.
    fix: Compute it from DNI and DHI, or estimate a short gap.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  missing-infrared:
    summary: Infrared from the sky is missing, so EnergyPlus will estimate it.
    severity: note
    where: is_epw == 1
    require: present(ghi_infrared)
    show: []
    why: The estimate is sound where the file has dew point and opaque sky cover.
    fix: Write the estimate into the file, if another tool needs it.
    recipe: fill-infrared
    source: EnergyPlus's weather reader

  unofficial-filler:
    summary: Unused fields hold fillers that are not their missing codes.
    severity: note
    per: file
    let:
      fillers: >
        count(visibility == 999 or ceiling_height == 999 or precipitable_water == 0 or albedo == 0
        or global_hor_illum == 0 and ghi > 100)
    where: is_epw == 1
    require: fillers * interval < 0.3 * hours(interval > 0)
    why: >
      Visibility or ceiling of 999, and precipitable water, albedo or illuminance of 0, are harmless
      to EnergyPlus. Another tool may take them for measurements.
    fix: Do not rely on these fields.
    source: CSWD and IWEC
