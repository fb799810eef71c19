version: 1
description: A site that cannot be the one whose sun the radiation saw.

rules:
  wrong-hemisphere:
    summary: The days are as long as at the latitude with the other sign.
    per: file
    let:
      lit: hours(ghi > 0.01 * max(ghi, per=day), per=day)
      whole: hours(present(ghi), per=day) > 23 and 0 < lit < 24
      here: mean(abs(lit - day_length), where=whole)
      there: mean(abs(lit - (24 - day_length)), where=whole)
    where: hours(whole) >= 7 * 24
    require: there > 1.5 or here < 2 * there + 0.5
    columns: [ghi, dni, dhi]
    explains:
      [wrong-site, unexplained-contradiction, irradiance-unit, time-offset, dni-misplaced-sun,
       sun-at-night, ghi-limit, dhi-limit,
       kt-limit, closure, component-total, kn-above-kt, rare-irradiance, igawa-bounds,
       below-rayleigh, bright-but-diffuse, stalled-tracker, monthly-total, annual-total,
       ghi-ceiling, dni-ceiling, unlike-climate]
    why: >
      A simulation would combine the irradiance of summer with the solar position of winter. The
      values may be sound.
    fix: Correct the sign of the latitude; north is positive. Or else the months are wrong.
    source: The length of the day

  longitude-sign:
    summary: The radiation fits the longitude with the other sign.
    per: file
    let:
      offset: median(time_offset)
      left: abs((offset - 8 * longitude + 720) % 1440 - 720)
      # A wrong zone can give the same offset, but then the longitude already suits the zone.
      from_zone: abs((utc_offset - longitude / 15 + 12) % 24 - 12)
      mirrored_from_zone: abs((utc_offset + longitude / 15 + 12) % 24 - 12)
    require: abs(offset) < 45 or left > 8 or from_zone < mirrored_from_zone + 1
    columns: [ghi, dni, dhi]
    explains:
      [wrong-site, time-offset, dni-misplaced-sun, closure, component-total, kn-above-kt,
       unlike-climate]
    why: A simulation would place the sun hours from where it was. The values may be sound.
    fix: Correct the sign of the longitude; east is positive.
    source: weather-qa's own method (docs/timing.md)

  wrong-site:
    summary: The sunlight belongs to another place than the header gives.
    per: file
    diagnosis: site
    require: max(diagnosed_site) == 0
    explains: [unlike-climate]
    why: >
      The header was left over from a template, or mistyped. A simulation would place the sun
      wrongly all year. The values may be sound.
    fix: Correct the latitude, longitude and time zone.
    source: weather-qa's own method (docs/diagnosis.md)
