"""What the report folds away for a paper's reviewer. The numbers are checked against psych and lavaan."""

import re
from html import unescape

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.explaining.analysis import analysis_steps
from hbic_widgets.core.explaining.correlations import residuals, standardised_alpha
from hbic_widgets.core.explaining.details import details_steps
from hbic_widgets.core.explaining.missing_patterns import missing_patterns
from hbic_widgets.core.explaining.polychoric_loadings import polychoric_solution_steps
from hbic_widgets.core.explaining.skewness import skewness
from hbic_widgets.figures.panels.correlations import correlations_panel
from hbic_widgets.figures.panels.missing_patterns import missing_patterns_panel
from hbic_widgets.report.report import report_steps


def report_html(details, title):
    return run_steps(report_steps(details, title)).decode()


def prepared(data, k, rotation="oblimin", normalize=False):
    selection = hw.select(data, [k - 1, k] if k else [0, 1], starts=1)
    return run_steps(details_steps(run_steps(analysis_steps(selection)), [k], rotation, normalize))


def table_after(page, heading):
    table = page.split(heading, 1)[1].split("</table>")[0]
    return [re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row) for row in table.split("<tr")[1:]]


def numbers(cells):
    return [float(re.sub("<.*?>", "", cell).replace("−", "-")) for cell in cells]


@pytest.fixture(scope="module", params=[0.0, 0.15], ids=["complete", "missing"])
def survey(request):
    values = hw.bfi().to_frame().dropna().iloc[:600, :15].to_numpy(copy=True)
    values[np.random.default_rng(0).random(values.shape) < request.param] = np.nan
    return hw.Dataset(values), prepared(values, 3)


@pytest.fixture(scope="module")
def split_ballot(ratings):
    values = ratings(n=600, factors=2).to_numpy(float, copy=True)
    values[:, 5] = 6 - values[:, 5]
    values[:300, [0, 4]] = values[300:, 1] = np.nan
    return hw.Dataset(values), prepared(values, 2)


def test_polychoric_loadings_match_psych(in_r, survey):
    data, details = survey
    script = 'r <- lavCor(d, ordered=names(d), missing="pairwise"); class(r) <- "matrix";'
    script += 'f <- fa(r, 3, fm="ml", rotate="oblimin"); cat(t(f$loadings), f$Phi)'
    pattern, between = np.split(in_r("GPArotation psych lavaan", data, script), [45])
    ours = details.polychoric_solutions[3].rotation
    matching = np.round(np.linalg.lstsq(pattern.reshape(15, 3), ours.loadings)[0])
    assert ours.loadings == pytest.approx(pattern.reshape(15, 3) @ matching, abs=1e-3)
    assert ours.correlations == pytest.approx(matching.T @ between.reshape(3, 3) @ matching, abs=1e-3)

    both = hw.Dataset(np.hstack([details.rotations[3].loadings, ours.loadings]))
    congruence = in_r("psych", both, "m <- as.matrix(d); cat(diag(factor.congruence(m[, 1:3], m[, 4:6], digits=9)))")
    assert details.polychoric_solutions[3].congruence == pytest.approx(congruence, abs=1e-6)

    page = report_html(details, "t")
    shown = {name: rest for name, *rest in table_after(page, "Loadings from polychoric correlations at k = 3")}
    assert np.array([numbers(shown[name][:3]) for name in data.columns]) == pytest.approx(ours.loadings, abs=0.0051)
    assert "positive definite" not in page and ("pairwise polychoric" in page) == bool(data.missing_share)


@pytest.mark.parametrize("method", ["varimax", "promax"])
def test_polychoric_factors_follow_the_ordinary_ones(survey, method):
    _, details = survey
    ordinary = details.fits[3].rotate(method, normalize=True)
    ordinary = ordinary.rearranged(np.array([2, 0, 1]), np.array([-1, 1, -1]), ordinary.factors)
    found = run_steps(polychoric_solution_steps(details.polychoric, {3: ordinary}))[3].rotation
    assert (found.title, found.factors) == (ordinary.title, ordinary.factors)
    assert found.loadings == pytest.approx(ordinary.loadings, abs=0.12)


def test_a_smoothed_matrix_is_psychs_and_is_reported(in_r, ratings):
    details = prepared(ratings(n=40, d=14, low=0, high=2, factors=2, shift=0.8), 2)
    raw = details.opinion.scree.polychoric.correlations
    theirs = in_r("psych", hw.Dataset(raw), "cat(suppressWarnings(cor.smooth(as.matrix(d))))").reshape(14, 14)
    assert details.polychoric.moments.to_matrix().to_numpy() == pytest.approx(theirs, abs=1e-5)
    page = report_html(details, "t")
    (said,) = set(re.findall(r"No correlation changed by more than (0\.\d+)", page))
    assert float(said) == pytest.approx(np.abs(theirs - raw).max(), abs=1e-3)
    assert "smoothed to be positive definite" in page


def test_correlations_residuals_and_alpha_match_lavaan_and_psych(in_r, survey):
    data, details = survey
    rotation = details.rotations[3]
    keys = ",".join(f"c({','.join(map(str, each))})" for each in rotation.keys.T)
    script = f"""r <- unclass(lavCor(d, missing="ml"));
        model <- paste('efa("e")*a + efa("e")*b + efa("e")*c =~', paste(names(d), collapse="+"));
        f <- cfa(model, d, missing="ml", rotation="none"); sink(tempfile());
        a <- sapply(list({keys}), function(k) alpha((r * outer(k, k))[k != 0, k != 0])$total$std.alpha);
        sink(); cat(r, resid(f, type="cor.bollen")$cov, a)"""
    observed, left, alpha = np.split(in_r("psych lavaan", data, " ".join(script.split())), [225, 450])
    assert (rotation.keys < 0).any()
    assert details.correlations.values.ravel() == pytest.approx(observed, abs=1e-4)
    assert residuals(details.correlations, rotation).ravel() == pytest.approx(left, abs=1e-4)
    assert standardised_alpha(details.correlations, rotation) == pytest.approx(alpha, abs=1e-4)

    page, below = report_html(details, "t"), np.tril_indices(15, -1)
    at_3 = page.split("Loadings at k = 3")[1]
    for rows, theirs in ((table_after(page, "Observed corr"), observed), (table_after(at_3, "All the resid"), left)):
        shown = numbers(cell for row in rows[1:] for cell in row[1:])
        assert shown == pytest.approx(theirs.reshape(15, 15)[below], abs=0.0051)
    i, j = sorted(divmod(np.abs(left).argmax(), 15))
    pair, largest, *_, rows = table_after(at_3, "The largest residuals")[1]
    assert pair == f"x{i + 1} and x{j + 1}" and numbers([largest]) == pytest.approx([left[15 * i + j]], abs=6e-4)
    assert int(rows) == len(data.to_frame().iloc[:, [i, j]].dropna())
    assert f"residuals is {np.sqrt(np.mean(left.reshape(15, 15)[below] ** 2)):.3f}" in at_3
    assert table_after(page, "Loadings at k = 3")[-1] == ["Cronbach's α", *(f"{each:.2f}" for each in alpha)]


def test_skewness_matches_psych(in_r, survey):
    data, details = survey
    theirs = in_r("psych", data, "cat(describe(d, type=2)$skew)")
    assert skewness(data) == pytest.approx(theirs, abs=1e-9)
    assert skewness(hw.Dataset(data.values * 1e150)) == pytest.approx(theirs, abs=1e-9)
    head, *rows = table_after(report_html(details, "t"), ">The data<")
    assert numbers(row[head.index("skewness")] for row in rows) == pytest.approx(theirs, abs=0.0051)
    assert np.isnan(skewness(hw.Dataset([[1, 1], [2, 2], [np.nan, 5]]))).tolist() == [True, False]


def test_a_split_ballot_shows_nothing_for_pairs_never_seen_together(in_r, split_ballot):
    data, details = split_ballot
    script = 'r <- cor(d, use="pairwise"); r[is.na(r)] <- 9; k <- c(rep(1, 5), -1, 1, 1); sink(tempfile());'
    script += "a <- alpha((r * outer(k, k))[5:8, 5:8])$total$std.alpha; sink(); cat(r, a)"
    *theirs, alpha = in_r("psych", data, script)
    assert np.nan_to_num(details.correlations.values, nan=9).ravel() == pytest.approx(theirs, abs=1e-9)
    ours = np.sort(standardised_alpha(details.correlations, details.rotations[2]))
    assert ours == pytest.approx([alpha, np.nan], abs=1e-9, nan_ok=True)

    page = report_html(details, "t")
    at_2 = page.split("Loadings at k = 2")[1]
    for rows in (table_after(page, "Observed correlations"), table_after(at_2, "All the residuals")):
        assert [(row[0], row.index("–")) for row in rows if "–" in row] == [("2. x2", 1), ("5. x5", 2)]
    assert not {"x1 and x2", "x2 and x5"} & {row[0] for row in table_after(at_2, "The largest residuals")}
    assert "of 26 pairs" in at_2 and "need a correlation for every pair" in at_2 and "has no α unless" in at_2
    assert "alpha, from correlations that each use only the rows" in page and "As a check" not in page


def test_the_picture_of_correlations_draws_each_pair_in_its_place(split_ballot):
    _, details = split_ballot
    panel = correlations_panel("t", details.correlations.values, details.rotations[2], 0.2, 0.6)
    areas = {key: (panel.mark(key).x1 - panel.mark(key).x0).sum() for key in ("positive", "negative", "soft")}
    assert areas == {"positive": 8, "negative": 3, "soft": 2}
    positive = panel.mark("positive")
    assert (positive.x0 // 4 == positive.y0 // 4).all() and (positive.x1 <= positive.y0).all()


def test_the_patterns_are_lavaans_and_the_picture_accounts_for_every_row(in_r):
    data = hw.bfi()
    script = 'f <- lavaan(paste(names(d), "~~", names(d)), d, missing="ml", do.fit=FALSE); m <- f@Data@Mp[[1]];'
    theirs = in_r("lavaan", data, f"{script} cat(rbind(m$freq, t(1 - m$pat)))").reshape(-1, 26)
    patterns = missing_patterns(hw.Dataset(np.vstack([data.values, np.full(25, np.nan)])))
    assert sorted(np.column_stack([patterns.rows, patterns.missing]).tolist()) == sorted(theirs.tolist())
    panel = missing_patterns_panel(patterns, data.columns)
    lines = list(panel.plots[0].y.ticks.values())
    assert lines[:2] == ["2,436 rows (87%)", "25 rows (<1%)"]
    assert sum(int(line.split()[0].replace(",", "")) for line in lines) == 2800
    assert panel.mark("words").words[-1] == f"{len(theirs) - 10} other patterns, each with 1 to 15 missing"
    assert data.columns[int(25 * panel.mark("missing").x0[0])] == "N4"


def test_the_table_for_word_is_plain(awkward_selection):
    details = prepared(awkward_selection.data, 3)
    rotation, page = details.rotations[3], report_html(details, "t")
    whole = page.split("Table for Word at k = 3")[1].split('"for-word">')[1].split("</div>")[0]
    table = whole[whole.index("<table") : whole.index("</table>")]
    assert set(re.findall(r"<(\w+)", table)) == {"table", "thead", "tbody", "tr", "th", "td"}
    assert not re.search(r"class=|background|#[0-9a-f]{3}|>-", whole) and ">−." in table
    rows = {unescape(name): rest for name, *rest in table_after(whole, "3-Factor Solution")}
    expected = np.column_stack([rotation.loadings, rotation.communalities])
    assert np.array([numbers(rows[name]) for name in rotation.columns]) == pytest.approx(expected, abs=0.0051)
    assert numbers(rows["Correlation with F3"][:2]) == pytest.approx(rotation.correlations[2, :2], abs=0.0051)
    assert table.count("font-weight:bold") == (np.abs(rotation.loadings) >= 0.3).sum()
    assert "full-information maximum likelihood. Loadings are standardised and rotated by oblimin, without" in whole


@pytest.mark.parametrize("k", [0, 1])
def test_a_matrix_gives_what_its_rows_give(ratings, k):
    frame = ratings()
    rows, matrix = (report_html(prepared(data, k), "t") for data in (frame, hw.read_table(frame.corr(), n=300)))
    for heading in ("Observed correlations", f"Residual correlations at k = {k}", "Loadings at k = 1"):
        assert table_after(matrix, heading) == table_after(rows, heading)
    assert "does not show the variables&#x27; skewness" in matrix and "from polychoric" not in matrix
    assert "polychoric correlations at k = 1" in rows and "polychoric correlations at k = 0" not in rows


def test_a_long_inventory_gets_pictures_and_its_largest_entries(ratings):
    details = prepared(ratings(n=500, d=66, factors=11), 11)
    progress = []
    page = run_steps(report_steps(details, "t"), progress.append).decode()
    assert len(progress) > 1 and 'class="pairs"' not in page and "all 2,145 pairs would be too large" in page
    assert page.count('alt="A map of every pair') == 1 + len(details.rotations)
    polychoric = details.polychoric_solutions[11].rotation
    for heading, rotation in (("correlations at k = 11", polychoric), ("Word at k = 11", details.rotations[11])):
        _, *rows = table_after(page, heading)
        assert len(rows) == 66
        for name, factor, loading, *_ in rows:
            own = rotation.loadings[rotation.columns.index(name)]
            assert factor == rotation.factors[np.abs(own).argmax()]
            assert numbers([loading]) == pytest.approx([own[np.abs(own).argmax()]], abs=0.0051)
