"""The report's methods paragraph, which says what was really done."""

from .. import __version__
from ..common.text import counted, listed
from ..core.choosing.edges import untried_neighbours
from ..core.choosing.opinions import Opinion
from ..core.choosing.scree import SAMPLES
from ..core.choosing.selection import Selection
from ..core.choosing.structure import ENOUGH_VARIABLES, STRONG
from ..core.choosing.suggestion import TOO_ALIKE, large_factors
from ..core.explaining.details import Details
from ..core.fitting.counting import max_factors
from ..core.fitting.fit_result import Fit
from ..core.fitting.rotation import Rotation
from ..data.dataset import Dataset
from ..data.moments import Moments
from ..studies.bootstrap import Bootstrap
from .loadings_table import rotation_in_words
from .solutions import ALPHA_SOURCES

_HBIC = (
    "the hierarchical BIC (HBIC; Zhao, Shang, Li, Xin and Yu, doi:10.1007/s11634-024-00582-w), which penalises each "
    "variable's parameters by that variable's own count"
)
_LOST_CELLS = "Spreadsheet cells that held no value because of a formula or a merge were treated as missing."


def methods_paragraph(details: Details, rotation: Rotation, bootstrap: Bootstrap | None) -> str:
    """A paragraph for a paper. `rotation` is the one with the most factors."""
    selection = details.selection
    data, fit = selection.data, selection.fits[selection.best["HBIC"]]
    sentences = [
        *(note.text for note in data.notes if note.severity == "done"),
        _LOST_CELLS * any(note.kind == "lost-cells" for note in data.notes),
        _fitting(selection),
        _data(data),
        _solver(fit),
    ]
    if unfinished := [k for k, each in details.fits.items() if not each.converged]:
        sentences.append(f"The fit did not converge at k = {listed(unfinished, 20)}.")
    sentences += [_suggestion(data, details.opinion), *details.opinion.scree.notes]
    sentences.append(_choice(selection, details.compared, details.opinion))
    if bootstrap:
        sentences.append(
            f"The stability of HBIC's choice was examined in {counted(bootstrap.resamples, 'resample')} of the rows."
        )
    if added := [k for k in details.fits if k not in selection.fits]:
        sentences.append(f"To read their loadings, the same method was also used at k = {listed(added, 20)}.")
    if rotation.factors:
        sentences.append(f"Loadings are standardised and {rotation_in_words(rotation)}.")
        sentences.append(
            "Reliability is given as omega, from the fitted model, and as standardised Cronbach's alpha, from "
            f"{ALPHA_SOURCES[details.correlations.source]}."
        )
        sentences.append(_polychoric(details))
    if details.indices.is_corrected:
        sentences.append(
            "RMSEA and CFI are also given corrected for missing data (Zhang and Savalei, doi:10.1037/met0000445)."
        )
    return " ".join(filter(None, sentences))


def _suggestion(data: Dataset, opinion: Opinion) -> str:
    """The procedure behind the suggested k in three sentences, with what it gave."""
    like = "with the same missing cells" if data.missing_share else "of the same size"
    retained, source = str(opinion.parallel), ""
    if opinion.polychoric is not None:
        retained = f"{opinion.polychoric} on polychoric correlations ({opinion.parallel} on ordinary ones)"
        source = " of the polychoric solution"
    large = large_factors(opinion.scree)
    others = "that Velicer's MAP or AIC chose (unless AIC chose the largest tried)"
    if large <= 1:
        others = "up to the choice of HBIC" + (f", or {others}," if large else "")
    limit = ", the most that these data can identify" if opinion.suggested < large else ""
    return (
        "To suggest a number of factors, we started from parallel analysis of principal components, against the 95th "
        f"percentile of {SAMPLES} random samples {like}, which retained {retained}. Among the numbers fitted, any "
        f"larger ones {others} were then examined after promax rotation{source}. "
        "We took the largest of them, if any, at which every factor "
        f"had the highest loading ({STRONG} or more) of at least {ENOUGH_VARIABLES} variables and no two factors "
        f"correlated {TOO_ALIKE} or more. This procedure suggested {opinion.suggested}{limit}."
    )


def _polychoric(details: Details) -> str:
    if not details.polychoric:
        return ""
    pairwise = "pairwise " if details.selection.data.missing_share else ""
    smoothed = ", after their matrix was smoothed to be positive definite" if details.polychoric.smoothing else ""
    source = f"{pairwise}polychoric correlations{smoothed}"
    return f"As a check, the loadings were also estimated by maximum likelihood from {source}."


def _factors(selection: Selection) -> str:
    ks = selection.k.tolist()
    if len(ks) == 1:
        return counted(ks[0], "factor")
    return f"{ks[0]} to {ks[-1]} factors" if 2 < len(ks) == ks[-1] - ks[0] + 1 else f"{listed(ks, len(ks))} factors"


def _fitting(selection: Selection) -> str:
    """The sentence on which models were fitted."""
    data, factors = selection.data, _factors(selection)
    one = len(selection.k) == 1
    models = f"A normal factor model with {factors} was" if one else f"Normal factor models with {factors} were"
    source = f"the {data.kind} of " if isinstance(data, Moments) else ""
    return (
        f"{models} fitted to {source}{counted(len(data.columns), 'variable')} on {counted(data.n, 'case')} by "
        f"{'full-information ' if data.missing_share else ''}maximum likelihood, using hbic_widgets {__version__}."
    )


def _data(data: Dataset) -> str:
    """The sentences on the missing values."""
    if isinstance(data, Moments):
        return "The matrix was assumed to come from complete cases."
    missing = (
        f"Of the values, {f'{data.missing_share:.1%}' if data.missing_share >= 0.001 else 'under 0.1%'} were missing; "
        f"each variable was observed between {data.counts.min():,} and {data.counts.max():,} times. Nothing was "
        "imputed, and the values were assumed to be missing at random."
    )
    if not data.missing_share:
        missing = "No value was missing."
    return missing


def _solver(fit: Fit) -> str:
    if fit.method == "paper":
        return "Each fit followed the protocol of Zhao and colleagues: ECME from one start, for at most 500 iterations."
    algorithm = "a quasi-Newton method" if fit.method == "auto" else fit.method.upper()
    starts = "one start" if fit.starts == 1 else "several starts"
    floor = "0.005 of each variance" if fit.floor is None else f"{fit.floor:g}"
    return f"The likelihood was maximised by {algorithm} from {starts}, with uniquenesses held above {floor}."


def _choice(selection: Selection, compared: Selection, opinion: Opinion) -> str:
    """The sentences on how k was chosen, with any doubt about the range."""
    k, ks = compared.best["HBIC"], compared.k.tolist()
    if len(selection.k) > 1:
        words = f"The number of detectable factors was estimated by {_HBIC}."
        words += f" It chose {k}, and BIC chose {compared.best['BIC']}."
    else:
        if len(ks) == 1:
            return "These data can identify no factor, so no criterion had a choice."
        words = f"The number of factors, {selection.k[0]}, was asked for, and no criterion chose it."
        words += (
            f" For comparison, models with {_factors(compared)} were fitted with the default settings and compared by "
            f"{_HBIC}. HBIC's choice among those is {k}, and BIC's is {compared.best['BIC']}."
        )
    if k == ks[-1] == max_factors(len(compared.data.columns)):
        return f"{words} HBIC's choice is the most factors that these variables can identify, so there may be more."
    if opinion.is_chasing:
        return f"{words} HBIC's choice lies at the upper edge of the range tried, where the factors were already minor."
    if k == ks[-1] or k == ks[0] > 0:
        edge, beyond = ("upper", "larger") if k == ks[-1] else ("lower", "smaller")
        return f"{words} HBIC's choice lies at the {edge} edge of the range tried, so a {beyond} number may be better."
    if untried := untried_neighbours(k, ks, max_factors(len(compared.data.columns))):
        return f"{words} Beside HBIC's choice, k = {listed(untried)} was not tried."
    return words
