"""What the report gives beside the loadings, against psych, lavaan and direct computation."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.explaining.adequacy import adequacy
from hbic_widgets.core.explaining.factor_matching import counterparts, score_correlations, solution_steps
from hbic_widgets.core.fitting.observed import observe_dataset
from hbic_widgets.core.fitting.saturated import fit_saturated

ROTATING = "GPArotation psych"  # psych needs the first for its oblique rotations and for omega


@pytest.fixture(scope="module")
def complete():
    return hw.Dataset(hw.bfi().to_frame().dropna().iloc[:600, :15].to_numpy())


def adequacy_of(data):
    observed = observe_dataset(data)
    return adequacy(observed, run_steps(fit_saturated(observed)))


def aligned(theirs, ours):
    """Order and sign are conventions."""
    matching = np.round(np.linalg.lstsq(theirs, ours.loadings)[0])
    assert np.abs(matching).sum() == len(matching)
    return matching


def test_a_solution_matches_psych(in_r, complete):
    script = 'f <- fa(d, 3, fm="ml", rotate="oblimin");'
    script += "cat(t(f$loadings), t(f$Structure), f$uniquenesses, f$Vaccounted[1,])"
    pattern, structure, uniquenesses, explained = np.split(in_r(ROTATING, complete, script), [45, 90, 105])
    ours = hw.fit(complete, 3).rotate()
    matching = aligned(pattern.reshape(15, 3), ours)
    assert ours.structure == pytest.approx(structure.reshape(15, 3) @ matching, abs=1e-3)
    assert 1 - ours.communalities == pytest.approx(uniquenesses, abs=1e-3)
    assert ours.explained == pytest.approx(explained @ np.abs(matching), abs=1e-3)


@pytest.mark.parametrize(
    ("rotation", "normalize", "call"),
    [
        ("promax", False, "promax(a)"),
        ("promax", True, "{w <- sqrt(rowSums(a^2)); list(loadings=Promax(a/w)$loadings * w)}"),
        ("geomin", False, "GPArotation::geominQ(a, maxit=9999)"),
        ("geomin", True, "GPArotation::geominQ(a, normalize=TRUE, maxit=9999)"),
    ],
)
def test_promax_and_geomin_match_r(in_r, complete, rotation, normalize, call):
    fit = hw.fit(complete, 3)
    numbers = in_r(
        "GPArotation psych", hw.Dataset(fit.rotate("none").loadings), f"a <- as.matrix(d); cat(t(({call})$loadings))"
    )
    ours, theirs = fit.rotate(rotation, normalize=normalize), numbers.reshape(15, 3)
    assert ours.loadings == pytest.approx(theirs @ aligned(theirs, ours), abs=2e-3)


def test_kmo_bartlett_means_and_deviations_match_psych(in_r, complete):
    script = "k <- KMO(d); b <- cortest.bartlett(cor(d), nrow(d)); s <- describe(d);"
    theirs = in_r("psych", complete, f"{script} cat(k$MSA, k$MSAi, b$chisq, b$df, s$mean, s$sd)")
    ours = adequacy_of(complete)
    numbers = [ours.kmo, *ours.kmo_by_variable, ours.bartlett, ours.df, *ours.means, *ours.deviations]
    assert numbers == pytest.approx(theirs, rel=1e-6)


def test_with_holes_they_are_lavaans_full_information_estimates(in_r):
    data = hw.simulate(m=0.7, n=400, mechanism="mar")
    script = 'f <- lavCor(d, missing="ml", output="fit", meanstructure=TRUE); s <- fitted(f);'
    script += 'free <- lavaan(paste(names(d), "~~", names(d)), d, missing="ml", int.ov.free=TRUE);'
    script += 'cat(s$mean, sqrt(diag(s$cov)), psych::KMO(cov2cor(s$cov))$MSA, fitMeasures(free, "chisq"))'
    ours = adequacy_of(data)
    unscaled = ours.deviations * np.sqrt(399 / 400), ours.bartlett * 400 / (399 - 25 / 6)
    theirs = in_r("psych lavaan", data, script)
    assert [*ours.means, *unscaled[0], ours.kmo, unscaled[1]] == pytest.approx(theirs, abs=2e-3)


def test_omega_of_one_factor_matches_psych(in_r, complete):
    scale = hw.Dataset(complete.values[:, :5])  # The first item is reversed.
    script = 'sink(tempfile()); o <- suppressMessages(omega(d, 1, fm="ml", plot=FALSE)); sink(); cat(o$omega_h)'
    theirs = in_r(ROTATING, scale, script)
    assert hw.fit(scale, 1).rotate().omega == pytest.approx(theirs, abs=0.005)


def test_omega_of_each_of_two_factors_is_psychs_for_its_own_items(in_r):
    pattern = np.kron(np.eye(2), np.ones((4, 1))) * np.linspace(0.5, 0.85, 8)[:, None]
    implied = pattern @ [[1, 0.4], [0.4, 1]] @ pattern.T
    np.fill_diagonal(implied, 1)
    noise = np.random.default_rng(0).standard_normal((200, 8))
    data = hw.Dataset(np.linalg.qr(noise - noise.mean(axis=0))[0] @ np.linalg.cholesky(implied).T)
    script = 'sink(tempfile()); o <- sapply(list(5:8, 1:4), function(i) omega(d[i], 1, fm="ml", plot=FALSE)$omega_h);'
    assert hw.fit(data, 2).rotate().omega == pytest.approx(in_r(ROTATING, data, f"{script} sink(); cat(o)"), abs=0.002)


def test_omega_is_the_squared_correlation_of_a_sum_with_its_factor():
    rng, loadings = np.random.default_rng(0), np.kron(np.eye(2), [[0.8], [-0.7], [0.5], [0.6]])
    factors = rng.multivariate_normal([0, 0], [[1, 0.4], [0.4, 1]], 100_000)
    values = factors @ loadings.T + rng.standard_normal((100_000, 8)) * np.sqrt(1 - (loadings**2).sum(axis=1))
    direct = [np.corrcoef(values @ np.sign(loadings[:, j]), factors[:, j])[0, 1] ** 2 for j in (0, 1)]
    assert hw.fit(values, 2).rotate().omega == pytest.approx(direct, abs=0.005)


@pytest.mark.parametrize("rotation", ["varimax", "oblimin", "promax"])
@pytest.mark.parametrize("anchor", [2, 3, 5])
def test_factors_keep_their_names_and_signs_across_k(complete, rotation, anchor):
    fits = hw.select(complete, [2, 3, 5]).fits
    solutions = {k: run_steps(solution_steps(fits, anchor, k, rotation, False, 0, {})) for k in fits}
    assert all(list(each.factors) == [f"F{j + 1}" for j in range(k)] for k, each in solutions.items())
    assert solutions[anchor].loadings == pytest.approx(fits[anchor].rotate(rotation).loadings)
    for smaller, larger in ((2, 3), (3, 5)):
        scores = [fits[k].scores(complete, solutions[k]) for k in (smaller, larger)]
        seen = np.corrcoef(*(each.T for each in scores))[:smaller, smaller:]
        assert score_correlations(solutions[smaller], solutions[larger]) == pytest.approx(seen, abs=0.03)
        for new, old in counterparts(solutions[smaller], solutions[larger]).items():
            assert scores[0][old].corr(scores[1][new]) > 0.7
            assert new == old or int(new[1:]) > smaller  # A smaller table has no such number.
