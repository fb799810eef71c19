"""How much a repair may change in one file before the run fails."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from qa.core.config import Setting, Strict
from qa.core.errors import ConfigError
from qa.reporting.summary import RepairSummary


def _amount(value: object) -> str:
    if not re.fullmatch(r"\d+|\d+(\.\d+)? ?%", str(value)):
        raise ValueError('should be a whole number, or a share such as "5%"')
    return str(value)


Amount = Annotated[str, BeforeValidator(_amount)] | None


class Budget(Strict):
    """A whole number is a count, or kWh/m²; a share is of the records, or of the total before."""

    records: Amount = None
    values: Amount = None
    estimates: Amount = None
    ghi: Amount = None

    def with_option(self, text: str | None) -> "Budget":
        """`records=5%,ghi=1%`; an amount alone is for records."""
        if text is None:
            return self
        pairs = (part.rpartition("=") for part in text.split(","))
        given = {key.strip() or "records": Setting(amount.strip()) for key, _, amount in pairs}
        try:
            parsed = Setting(None).with_items(given).parse(Budget)
        except ConfigError as error:
            raise ConfigError(f"in --budget, {error.cause}") from None
        return self.model_copy(update=parsed.model_dump(exclude_none=True))

    def overruns(self, repair: RepairSummary) -> tuple[str, ...]:
        records, old, new = (
            repair.before.stats.records,
            repair.before.stats.ghi_total,
            repair.after.stats.ghi_total,
        )
        spent = {
            "records": (repair.changed_records, records, "records changed"),
            "values": (repair.changed, records, "values changed"),
            "estimates": (repair.estimated, records, "values estimated"),
            "ghi": (round(abs((new or 0) - (old or 0)), 1), old or 0, "kWh/m² of change in GHI"),
        }
        return tuple(
            f"{used:,} {what}{_share(used, whole, limit)}, and the budget is {limit}"
            for key, (used, whole, what) in spent.items()
            if (limit := getattr(self, key)) and used > _allowance(limit, whole)
        )


def _allowance(limit: str, whole: float) -> float:
    return float(limit[:-1]) / 100 * whole if limit.endswith("%") else int(limit)


def _share(used: float, whole: float, limit: str) -> str:
    return f" ({used / whole:.1%})" if whole and limit.endswith("%") else ""
