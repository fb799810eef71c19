version: 1
description: Whole columns in the wrong unit or scale.

rules:
  temperature-unit:
    summary: Temperatures are not in °C.
    per: file
    let:
      # The hottest month measured anywhere has a mean of 42 °C.
      warmest_month: max(median(temp_air, per=month))
      highest_dew: p99(temp_dew)
    require: highest(warmest_month - 45, highest_dew - 38) <= 0
    columns: [temp_air, temp_dew]
    explains:
      [temperature-range, dew-point-range, temperature-spike, humidity-mismatch, dew-above-air,
       infrared-implausible]
    why: Such values are Kelvin, Fahrenheit or tenths of a degree.
    fix: Convert them, if only one unit makes sense of them. For a table, give --unit.
    recipe: auto
    source: Climatological records

  pressure-unit:
    summary: Pressure is not in Pa.
    per: file
    let: {usual: median(pressure)}
    require: 0.3 < usual / standard_pressure < 3
    message: Pressure is about {usual:,.0f}, so it is not in Pa.
    columns: [pressure]
    explains: [pressure-range, pressure-elevation]
    why: EnergyPlus replaces every such value with a standard one.
    fix: Convert it from hPa, kPa or whichever unit fits the elevation.
    recipe: auto
    source: The standard atmosphere

  humidity-unit:
    summary: Relative humidity is a fraction, not a percentage.
    per: file
    where: max(relative_humidity) > 0
    require: p99(relative_humidity) > 1.1
    columns: [relative_humidity]
    explains: [humidity-mismatch]
    why: EnergyPlus takes moisture from this column, and would simulate bone-dry air.
    fix: Multiply it by 100.
    recipe: auto
    source: EnergyPlus, Auxiliary Programs

  running-total:
    summary: GHI is a running total, which rises all day and stays into the night.
    per: file
    let:
      rise: ghi - previous(ghi)
      both_lit: ghi > 0 and previous(ghi) > 0
    where: hours(both_lit) >= 24
    require: >
      share(rise < 0, where=both_lit) > 0.05 or share(rise > 0, where=both_lit and zenith < 80) < 0.5
      or share(ghi > 0, where=min_zenith > 95) < 0.2
    columns: [ghi, dni, dhi]
    explains:
      [irradiance-unit, time-offset, sun-at-night, ghi-limit, kt-limit, rare-irradiance,
       stuck-sunlight, stuck-value, monthly-total, annual-total]
    why: Many loggers add up the day's energy. Each value then counts all the hours before it.
    fix: Take the difference from each record to the next.
    source: Common practice

  irradiance-unit:
    summary: Irradiance is too high or too low throughout to be in W/m².
    per: file
    let:
      lit: total(ghi_extra, per=day) > 1000 and total(ghi, per=day) > 0
      daily_kt: total(ghi, per=day) / total(ghi_extra, per=day)
      brightest: max(daily_kt, where=lit)
      # In a short series, a few bad days are a large share and a dull spell may be all of it.
      is_short: hours(lit) < 30 * 24
    where: count(lit) > 0
    require: >
      share(daily_kt > 1, where=lit) < (0.5 if is_short else 0.1)
      and brightest > (0.02 if is_short else 0.3)
    message: The brightest day has {brightest:.3f} times the sunlight above the atmosphere; check the unit.
    columns: [ghi, dni, dhi]
    explains:
      [ghi-limit, dni-limit, dhi-limit, kt-limit, rare-irradiance, near-zero-daily-total, closure,
       sun-at-night, bright-but-diffuse, below-rayleigh, igawa-bounds, monthly-total, annual-total]
    why: >
      A clear day gets 60 to 85% of the sunlight above the atmosphere, and every site has some
      bright days. The usual slips are kJ/m², MJ/m² and Wh/m² for a part of an hour.
    fix: Convert it, if only one unit makes sense of it.
    recipe: auto
    source: Measured stations
