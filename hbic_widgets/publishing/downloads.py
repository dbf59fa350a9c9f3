"""A selection's results as CSV files."""

from ..common.markup import csv_text
from ..core.choosing.selection import Selection
from ..core.explaining.rotation import Rotation, factor_names
from ..widgets.layout import download_link


def csv_links(selection: Selection, rotation: Rotation) -> list[str]:
    fit, criteria = selection.fits[selection.best["HBIC"]], selection.to_frame()
    factors = factor_names(fit.k)
    loadings = zip(fit.columns, *rotation.loadings.T.tolist(), rotation.communalities.tolist(), strict=True)
    scores = fit.scores(selection.data, rotation).to_numpy().round(6).tolist()
    tables = {
        "criteria.csv": csv_text(list(criteria.columns), criteria.itertuples(index=False)),
        "loadings.csv": csv_text(["variable", *factors, "communality"], loadings),
        "scores.csv": csv_text(["row", *factors], ([number, *row] for number, row in enumerate(scores, start=1))),
    }
    # The byte-order mark makes Excel read the names as UTF-8.
    return [download_link(name, text.encode("utf-8-sig", "replace"), "text/csv") for name, text in tables.items()]
