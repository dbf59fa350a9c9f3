"""Run a Study one replication at a time, for a view that draws it as it fills."""

from collections.abc import Generator

from .replication import Cell, Plan, replication_steps
from .study import Study


def plan_of(study: Study) -> Plan:
    return study._plan


def rule_names(study: Study) -> list[str]:
    """Its criteria, and then its baselines."""
    return list(study._rules())


def still_to_run(study: Study, replications: int) -> list[tuple[Cell, int]]:
    """The cell and the number of each replication that would bring the study up to so many."""
    return study._missing(replications)


def run_one(study: Study, cell: Cell, number: int) -> Generator[float, None, None]:
    study._keep((yield from replication_steps(study._plan, cell, number)))
