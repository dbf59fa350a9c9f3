"""Copy the success rates of docs/tables.md to the figure "paper results": python tools/copy_measured_rates.py

Run it after `hbic-widgets reproduce` has measured that page's tables anew.
"""

import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
TABLES = ROOT / "docs" / "tables.md"
RATES = ROOT / "hbic_widgets" / "studies" / "measured_rates.csv"


def rates_as_csv(page: str) -> str:
    lines, design = ["design,m,criterion,success"], ""
    for line in page.splitlines():
        if heading := re.match(r"## (\w+), k = ", line):
            design = heading[1]
        elif row := re.match(r"\| ([\d.]+) \| (H?BIC) \| [\d.]+ \| ([\d.]+) ±", line):
            lines.append(",".join([design, *row.groups()]))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    RATES.write_text(rates_as_csv(TABLES.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
