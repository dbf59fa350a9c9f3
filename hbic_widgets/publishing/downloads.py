"""A selection's results as CSV files."""

from ..common.markup import csv_text
from ..core.choosing.selection import Selection
from ..core.explaining.rotation import Rotation, factor_names
from ..data.moments import Moments
from ..widgets.layout import download_link


def csv_links(selection: Selection, rotation: Rotation) -> list[str]:
    fit, criteria = selection.fits[selection.best["HBIC"]], selection.to_frame()
    factors = [f"{name} ({rotation.title})" for name in factor_names(fit.k)]
    loadings = zip(fit.columns, *rotation.loadings.T.tolist(), rotation.communalities.tolist(), strict=True)
    tables = {
        "criteria.csv": csv_text(list(criteria.columns), criteria.itertuples(index=False)),
        "loadings.csv": csv_text(["variable", *factors, "communality"], loadings),
    }
    if not isinstance(selection.data, Moments):
        scores = enumerate(fit.scores(selection.data, rotation).to_numpy().round(6).tolist(), start=1)
        tables["scores.csv"] = csv_text(["row", *factors], ([number, *row] for number, row in scores))
    # The byte-order mark makes Excel read the names as UTF-8.
    return [download_link(name, text.encode("utf-8-sig", "replace"), "text/csv") for name, text in tables.items()]
