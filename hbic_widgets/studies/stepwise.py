"""Run a Study one replication at a time, for a view that draws it as it fills."""

from collections.abc import Generator

from .replication import Cell, Plan, replication_steps
from .study import Study
from .tally import Difference, Rate


def plan_of(study: Study) -> Plan:
    return study._plan


def rule_names(study: Study) -> list[str]:
    """Its criteria, and then its baselines."""
    return list(study._rules())


def rates_by_m(study: Study) -> dict[float, dict[str, Rate]]:
    """Each rule's rates in a study of one N, at the values of m that have samples."""
    return {m: rates for (m, _), rates in study._rates().items()}


def leads_by_m(study: Study) -> dict[float, Difference]:
    """HBIC's lead over BIC in a study of one N, at the values of m that have samples."""
    return {m: lead for (m, _), lead in study._differences("HBIC", "BIC").items()}


def still_to_run(study: Study, replications: int) -> list[tuple[Cell, int]]:
    """The cell and the number of each replication that would bring the study up to so many."""
    return study._missing(replications)


def run_one(study: Study, cell: Cell, number: int) -> Generator[float, None, None]:
    study._keep((yield from replication_steps(study._plan, cell, number)))
