"""Run a Study one replication at a time, for a view that draws it as it fills."""

from collections.abc import Generator, Sequence
from typing import Any

import numpy as np

from .replication import Cell, Plan, Replication, replication_steps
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


def saved_replications(study: Study) -> list[dict[str, Any]]:
    """The finished replications as JSON's types, for the same version of the package to load."""
    return [
        vars(one) | {"counts": one.counts.tolist(), "loglik": list(one.logliks.items()), "lower": None}
        for one in study.replications
    ]


def load_replications(study: Study, saved: Sequence[dict[str, Any]]) -> None:
    for fields in saved:
        ks, logliks = tuple(fields["k"]), dict(fields["loglik"])
        loglik = None if fields["error"] else np.array([logliks.pop(k) for k in ks])
        arrays: dict[str, Any] = {"k": ks, "counts": np.array(fields["counts"]), "loglik": loglik, "lower": logliks}
        study._keep(Replication(**fields | arrays))
