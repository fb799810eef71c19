"""How much a repair may change in one file before the run fails."""

import re
from collections.abc import Mapping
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

    def with_option(self, limits: str | Mapping[str, int | str] | None) -> "Budget":
        """A dict, or a text such as `records=5%,ghi=1%`. An amount alone is for records."""
        if limits is None:
            return self
        if isinstance(limits, str):
            pairs = (part.rpartition("=") for part in limits.split(","))
            limits = {key.strip() or "records": amount.strip() for key, _, amount in pairs}
        given = {key: Setting(amount) for key, amount in limits.items()}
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
