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
    why: >
      Each hour may pass the closure test while all err the same way. A simulation then gets that
      much more or less sun than the file states.
    fix: Keep GHI and DHI, and recompute DNI.
    recipe: auto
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
