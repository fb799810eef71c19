"""The diagnosis of a long series: that of each part, joined."""

from dataclasses import replace

import numpy as np

from qa.core.parts import Part, parts_of
from qa.core.weather import Weather
from qa.diagnosis.clock.radiation import LEAST_CHANGE, Clock, Stretch
from qa.diagnosis.diagnosis import Diagnosis
from qa.diagnosis.explanation import Explanation, when
from qa.diagnosis.kinds import KINDS
from qa.evidence.evidence import Evidence

_SPAN = "\0"  # placeholder for the time of the fault in a story, until all parts are known


class JoinedDiagnosis:
    """The joined diagnosis, for rules. Repair steps use the diagnosis of each part instead."""

    def __init__(self, weather: Weather) -> None:
        self._weather = weather
        self._found: dict[tuple[object, ...], Explanation] = {}
        self._testable: set[str] = set()
        self._stretches: list[Stretch] = []
        self._daily, self._monthly = (
            np.full(len(weather.calendar.groups(period)), np.nan) for period in ("day", "month")
        )
        self.late_rows = np.zeros(len(weather), np.int64)
        ignores_equation = []
        for part in parts_of(weather):
            diagnosis = Diagnosis(Evidence(part.weather))
            self._testable.update(filter(diagnosis.can_test, KINDS))
            for explanation in diagnosis.explanations:
                self._add_explanation(part, explanation)
            self._add_clock(part, diagnosis.clock)
            ignores_equation.append(diagnosis.clock.ignores_equation_of_time)
            is_late = part.is_own & (diagnosis.late_rows != 0)
            self.late_rows[part.records[is_late]] = diagnosis.late_rows[is_late]
        is_ignored = bool(np.mean(ignores_equation) > 0.5)
        self.clock = Clock(tuple(self._stretches), is_ignored, self._daily, self._monthly)

    def of_kind(self, kind: str) -> list[Explanation]:
        calendar = self._weather.calendar
        return [
            replace(each, story=each.story.replace(_SPAN, when(each.records, calendar)))
            for each in self._found.values()
            if each.kind == kind
        ]

    def can_test(self, kind: str) -> bool:
        return kind in self._testable

    def _add_explanation(self, part: Part, found: Explanation) -> None:
        """Add one part's explanation. The same fault in the same columns is merged across parts."""
        own = found.records & part.is_own
        if not own.any():
            return
        story = found.story.replace(when(found.records, part.weather.calendar), _SPAN)
        key, size = (found.kind, found.columns, *found.restored), len(self._weather)
        if key not in self._found:
            restored = {name: np.zeros(size) for name in found.restored}
            records = np.zeros(size, dtype=bool)
            self._found[key] = replace(found, records=records, story=story, restored=restored)
        joined = self._found[key]
        joined.records[part.records[own]] = True
        for name, values in found.restored.items():
            joined.restored[name][part.records[own]] = values[own]
        if found.size > joined.size:  # use the text of the part with the largest fault
            self._found[key] = replace(joined, size=found.size, story=story)

    def _add_clock(self, part: Part, clock: Clock) -> None:
        whole, days = self._weather.calendar, part.weather.calendar.groups("day")
        is_own = part.is_own[days.first]
        day_in_whole = whole.groups("day").ids[part.records[days.first]]
        self._daily[day_in_whole[is_own]] = clock.daily[is_own]
        months = part.weather.calendar.groups("month")
        is_own_month = months.sum(part.is_own) >= months.sizes / 2
        month_in_whole = whole.groups("month").ids[part.records[months.first]]
        self._monthly[month_in_whole[is_own_month]] = clock.monthly[is_own_month]
        for stretch in clock.stretches:
            if len(own := day_in_whole[stretch.days][is_own[stretch.days]]):
                self._add_stretch(replace(stretch, days=slice(int(own.min()), int(own.max()) + 1)))

    def _add_stretch(self, stretch: Stretch) -> None:
        last = self._stretches[-1] if self._stretches else None
        is_next = last is not None and last.days.stop == stretch.days.start
        if last and is_next and abs(last.offset - stretch.offset) < LEAST_CHANGE:
            self._stretches[-1] = replace(last, days=slice(last.days.start, stretch.days.stop))
        else:
            self._stretches.append(stretch)
