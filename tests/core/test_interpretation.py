import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.fitting import rotation_search
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.saturated import fit_saturated


@pytest.fixture(scope="module")
def cereal_fit():
    return hw.fit(hw.simulate("cereal", m=0.5), 3)


@pytest.mark.parametrize("normalize", [False, True])
@pytest.mark.parametrize(("rotation", "function"), [("varimax", "Varimax"), ("oblimin", "oblimin")])
def test_rotations_match_gparotation(run_r, tmp_path, rotation, function, normalize):
    fit = hw.fit(hw.bfi(), 5)
    np.savetxt(tmp_path / "a.txt", fit.rotate("none").loadings)
    numbers = run_r(
        "GPArotation",
        f'r <- {function}(as.matrix(read.table("{(tmp_path / "a.txt").as_posix()}")), '
        f"normalize={str(normalize).upper()}, eps=1e-7, maxit=9999); cat(t(r$loadings), crossprod(r$Th))",
    )
    theirs, correlations = np.reshape(numbers[:125], (25, 5)), np.reshape(numbers[125:], (5, 5))
    ours = fit.rotate(rotation, normalize=normalize)
    matching = np.round(np.linalg.lstsq(theirs, ours.loadings)[0])  # order and sign are conventions
    assert np.abs(matching).sum() == 5
    assert ours.loadings == pytest.approx(theirs @ matching, abs=1e-4)
    assert ours.correlations == pytest.approx(matching.T @ correlations @ matching, abs=1e-4)


@pytest.mark.parametrize("rotation", ["none", "varimax", "oblimin", "promax", "geomin"])
def test_a_rotation_keeps_the_model_and_has_a_fixed_sign_and_order(cereal_fit, rotation):
    result = cereal_fit.rotate(rotation)
    deviation = np.sqrt(np.diag(cereal_fit.covariance))
    rebuilt = result.loadings @ result.correlations @ result.loadings.T + np.diag(1 - result.communalities)
    assert rebuilt == pytest.approx(cereal_fit.covariance / np.outer(deviation, deviation))
    assert result.loadings == pytest.approx(cereal_fit.rotate(rotation, seed=9).loadings, abs=1e-4)
    assert (result.loadings.sum(axis=0) > 0).all()


@pytest.mark.parametrize("rotation", ["none", "oblimin"])
def test_scores_are_conditional_means_in_the_inputs_order(cereal_fit, rotation):
    frame = hw.simulate("cereal", m=0.5).to_frame().set_axis([f"p{i}" for i in range(235)])
    frame.loc["p3"] = np.nan
    scores = cereal_fit.scores(frame[frame.columns[::-1]], rotation)
    assert scores.index.equals(frame.index) and scores.loc["p3"].isna().all()
    turned = cereal_fit.rotate(rotation)
    with_factors = np.sqrt(np.diag(cereal_fit.covariance))[:, None] * turned.loadings @ turned.correlations
    for label in ("p0", "p4", "p234"):
        row = frame.loc[label].to_numpy()
        seen = ~np.isnan(row)
        weights = np.linalg.solve(cereal_fit.covariance[seen][:, seen], (row - cereal_fit.mean)[seen])
        assert scores.loc[label].to_numpy() == pytest.approx(weights @ with_factors[seen])
    with pytest.raises(hw.DataError, match="lack Filling"):
        cereal_fit.scores(frame.iloc[:, 1:])


@pytest.mark.parametrize(("m", "mechanism"), [(0.3, "mcar"), (0.7, "mar")])
def test_fit_indices_match_lavaan(run_r, tmp_path, m, mechanism):
    data = hw.simulate("low", m=m, n=400, seed=1, strength=0.4, mechanism=mechanism)
    data.to_frame().to_csv(tmp_path / "d.csv", index=False)
    numbers = run_r(
        "lavaan",
        f'd <- read.csv("{(tmp_path / "d.csv").as_posix()}"); for (k in 1:3) cat(fitMeasures(cfa(paste('
        """paste0('efa("e")*f', 1:k, collapse="+"), "=~", paste(names(d), collapse="+")), d, missing="ml", """
        'rotation="none", se="none"), c("chisq", "df", "pvalue", "rmsea", "cfi", "rmsea.robust", "cfi.robust", '
        '"rmsea.ci.lower", "rmsea.ci.upper", "tli", "srmr_bentler_nomean")), "")',
    )
    ours = hw.select(data, [1, 2, 3]).fit_indices()
    names = "chi_square df p_value rmsea cfi rmsea_robust cfi_robust rmsea_low rmsea_high tli srmr"
    table = np.column_stack([getattr(ours, name) for name in names.split()])
    assert table.ravel() == pytest.approx(numbers, abs=1e-3)


def test_the_correction_recovers_the_complete_datas_misfit():
    complete, holed = (hw.select(hw.simulate(m=m, n=5000, strength=0.4), [2]).fit_indices() for m in (0, 1))
    assert holed.rmsea[0] < 0.75 * complete.rmsea[0]
    assert holed.rmsea_robust == pytest.approx(complete.rmsea_robust, rel=0.1)
    assert "corrected RMSEA" in repr(holed) and " <0.001 " in repr(holed) and repr(holed).isascii()


def test_complete_data_need_no_correction():
    indices = hw.select(np.random.default_rng(0).normal(size=(50, 6)), [1]).fit_indices()
    assert indices.rmsea_robust == indices.rmsea and "corrected" not in repr(indices)


def test_the_saturated_model_on_complete_data_is_the_sample_covariance():
    values = np.random.default_rng(0).normal(size=(50, 4)) @ np.triu(np.ones((4, 4)))
    assert run_steps(fit_saturated(observe(values))).covariance == pytest.approx(np.corrcoef(values.T))
    assert hw.scree(values, samples=0).eigenvalues == pytest.approx(np.linalg.eigvalsh(np.corrcoef(values.T))[::-1])


def test_an_impossible_saturated_model_gives_words_not_numbers():
    apart = hw.simulate(m=0).values.copy()
    apart[:125, 0] = apart[125:, 1] = np.nan
    computed = np.random.default_rng(0).normal(size=(60, 5)) @ np.c_[np.eye(5), np.ones(5)]
    for values, cause in ((apart, "never observed together"), (hw.Dataset(computed), "singular")):
        indices = hw.select(values, [1]).fit_indices()
        assert cause in repr(indices) and np.isnan(indices.rmsea).all()
        assert cause in hw.scree(values, samples=2).notes[0]


def test_parallel_analysis_gives_its_random_data_the_same_holes():
    complete = np.random.default_rng(0).normal(size=(300, 6))
    holed = np.where(np.random.default_rng(1).random(complete.shape) < 0.5, np.nan, complete)
    full, partial = hw.scree(complete), hw.scree(pd.DataFrame(holed))
    assert partial.threshold[0] > full.threshold[0] + 0.15
    assert full.parallel == partial.parallel == 0 < full.kaiser


def test_one_huge_factor_beside_weak_ones_does_not_make_the_rotation_crawl(monkeypatch):
    """An undeclared code such as 999 gives such loadings. Plain gradient steps need 5,000 tries from each start."""
    loadings = np.random.default_rng(0).normal(size=(11, 3)) * [0.02, 0.1, 0.03] + [0.9, 0, 0]
    tries, criterion = [], rotation_search._quartimin
    monkeypatch.setattr(rotation_search, "_quartimin", lambda rotated: tries.append(1) or criterion(rotated))
    rotation_search.best_transform(loadings, "oblimin", False, np.random.default_rng(0))
    assert len(tries) / rotation_search.STARTS < 600
