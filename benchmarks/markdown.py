"""Printing scores as a Markdown table."""

from collections.abc import Iterable, Mapping

import pandas as pd


def print_table(title: str, rows: Iterable[tuple[str, Mapping[str, float]]]) -> None:
    """With a last row of means. Large figures get no decimals."""
    table = pd.DataFrame.from_dict(dict(rows), orient="index")
    print(f"| {title} | {' | '.join(table.columns)} |\n|---|{'--:|' * len(table.columns)}")
    for name, row in table.iterrows():
        print(f"| {name} | {' | '.join(_cell(value, 2) for value in row)} |")
    print(f"| **Mean** | {' | '.join(_cell(value, 3) for value in table.mean())} |")


def _cell(value: float, decimals: int) -> str:
    return "" if pd.isna(value) else f"{value:,.{0 if value >= 20 else decimals}f}"
