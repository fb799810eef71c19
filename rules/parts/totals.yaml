version: 1
description: Sunlight added up over months and years.

let:
  both: present(ghi) and present(component_sum)
  whole_kt: total(ghi, where=present(ghi)) / total(ghi_extra, where=present(ghi))

rules:
  component-total:
    summary: Over a month, DNI·cos z + DHI does not add up to GHI.
    severity: warning
    per: month
    clock: either
    let: {seen: "total(component_sum, where=both) / total(ghi, where=both)"}
    where: total(ghi, where=both) > 10000
    require: abs(seen - 1) <= 0.03
    show: [seen]
    columns: [ghi, dni, dhi]
    why: >
      Each hour may pass the closure test while all have an error of the same sign. A simulation
      then gets that much more or less sun than the file states.
    fix: Find the sensor that is off. If GHI is right, repair with --trust ghi to recompute DNI.
    source: Bound set from measured stations

  monthly-total:
    summary: A month's sunlight is outside what any climate gives.
    severity: warning
    per: month
    where: total(ghi_extra, where=present(ghi)) > 50000
    require: 0.08 <= whole_kt <= 0.85
    show: [whole_kt]
    why: The dullest months, in Sichuan, pass a tenth of the sunlight; the clearest deserts, 0.8.
    fix: Compare with another source. Nothing is rescaled without a reference.
    source: Measured stations and typical years

  annual-total:
    summary: The year's sunlight is outside what any climate gives.
    severity: warning
    per: file
    where: hours(present(ghi)) > 8000
    require: 0.22 <= whole_kt <= 0.80
    message: The year has {whole_kt:.0%} of the sunlight above the atmosphere.
    why: Years range from a quarter of the sunlight above the atmosphere to three quarters.
    fix: Compare with another source. Nothing is rescaled without a reference.
    source: Measured stations and typical years

  always-clear:
    summary: A humid site has a clear sky on nearly every day.
    severity: warning
    per: file
    let:
      daily_kt: total(ghi, per=day) / total(ghi_extra, per=day)
      dew: mean(highest(temp_dew, dew_from_humidity))
    where: hours(present(daily_kt)) > 180 * 24 and dew > 15
    require: share(daily_kt > 0.55) < 0.95
    why: Moist air makes clouds. This is a clear-sky model, or cloud cover that was never read.
    fix: Compare with another source. Nothing is rescaled without a reference.
    source: Typical years of the tropics

  rain-total:
    summary: There is more rain than the climate can give.
    severity: warning
    per: file
    let:
      rain: liquid_precipitation_depth
      yearly: sum(rain, where=present(rain)) * 8760 / hours(interval > 0)
      dew: mean(highest(temp_dew, dew_from_humidity))
      # The wettest temperate coasts get about 5,000 mm, and the wettest tropical slopes 12,000.
      most: 12000 if dew > 15 else 5500
    where: hours(interval > 0) > 180 * 24 and count(rain > 0) > 0
    require: yearly < 5500 or yearly < most
    message: Rain adds up to {yearly:,.0f} mm a year.
    columns: [liquid_precipitation_depth]
    why: Totals of several hours were repeated in each hour, or the unit is tenths of a millimetre.
    fix: Compare with another source. Nothing is rescaled without a reference.
    source: Climatological records

  rain-period:
    summary: One record holds the heavy rain of a longer period.
    severity: warning
    let: {most: 150}  # mm; few stations have measured more in one hour
    where: liquid_precipitation_quantity > 1
    require: liquid_precipitation_depth <= most
    show: [liquid_precipitation_depth, liquid_precipitation_quantity]
    columns: [liquid_precipitation_depth]
    why: EnergyPlus never reads the period, and rains it all in that hour.
    fix: Check the amount, and share it among the hours of its period.
    source: EnergyPlus's weather reader

  mean-wind:
    summary: A month's mean wind is stronger than at any inhabited place.
    severity: warning
    per: month
    let: {mean_speed: mean(wind_speed), most: 13}
    where: hours(present(wind_speed)) > 15 * 24
    require: mean_speed < most
    show: [mean_speed]
    columns: [wind_speed]
    why: >
      Only summits and the Antarctic coast have such months. Elsewhere the unit is km/h, knots or
      mph, and infiltration and heat loss are far too high.
    fix: Check the unit. If the site is that windy, ignore this rule.
    source: Measured stations and typical years
