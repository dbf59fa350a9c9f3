"""A contest's tables and its figure."""

from ..common.markup import Table
from ..common.text import counted
from ..data.families import HOLES, PAPER_FAMILIES, PUBLISHED_FAMILIES, RANDOM_FAMILIES
from ..figures.panels.contest import contest_panel
from ..figures.printing.sheet import sheet_bytes
from ..studies.contest import (
    AVERAGE,
    PUBLISHED,
    PUBLISHED_BY_HOLES,
    Contest,
    headline_groups,
    ranked,
    success_table,
    worth_reading_table,
)


def contest_tables(contest: Contest) -> dict[str, Table]:
    """The tables that `compare` prints, by their titles."""
    rates = contest.rates()
    tables = {"Percent of samples in which each rule finds the true k": success_table(contest)}
    if PUBLISHED in set(rates.group):
        tables["The published designs again, by their missing values"] = success_table(
            contest, list(PUBLISHED_BY_HOLES.values())
        )
    if AVERAGE in set(rates.group):
        tables["The random designs again, by their missing values"] = success_table(contest, HOLES)
    groups = headline_groups(rates)
    for together, families in ((PUBLISHED, PUBLISHED_FAMILIES), (AVERAGE, RANDOM_FAMILIES)):
        if together in groups:  # With a column for every family, the last table would not fit on a screen.
            groups = [group for group in groups if group not in families]
    tables["The values of k that are worth reading"] = worth_reading_table(contest, groups)
    rows = []
    for name in ranked(rates):
        if name == "HBIC":
            continue
        gaps = contest.difference("HBIC", name).set_index("group").loc[groups].itertuples()
        rows.append([name, *(f"{g.difference:+z.1f} ({g.low:z.1f}, {g.high:z.1f})" for g in gaps)])
    return tables | {"HBIC's lead in points, on the same samples (95% interval)": Table(["over", *groups], rows)}


def contest_png(contest: Contest) -> bytes:
    """The figure that `compare` writes."""
    rates, panels = contest.rates(), []
    for title, groups in (
        ("Published designs", PUBLISHED_FAMILIES | {PUBLISHED: "Their average"}),
        ("Random designs", RANDOM_FAMILIES | {AVERAGE: "Their average"}),
        ("The paper's designs", PAPER_FAMILIES),
    ):
        sizes = rates[rates.group.isin(set(groups) - {AVERAGE, PUBLISHED})].replications
        if found := {group: heading for group, heading in groups.items() if group in headline_groups(rates)}:
            samples = f"{counted(sizes.min(), 'sample')}{' or more' if sizes.nunique() > 1 else ''} of each kind"
            panels.append(contest_panel(f"{title}, with {samples}", rates, ranked(rates), found))
    return sheet_bytes(panels, dpi=110)
