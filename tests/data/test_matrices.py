"""A correlation or covariance matrix is never fitted as rows."""

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw

ROWS = hw.simulate("low", m=0, n=500).to_frame().fillna(0).add_prefix("v")
R, S = ROWS.corr(), (ROWS * np.arange(1, 11)).cov()
BELOW = np.tri(10, dtype=bool)


def ragged(matrix, sep):
    return "\n".join(sep.join(map(repr, row[: i + 1])) for i, row in enumerate(matrix.to_numpy().tolist()))


def typed(matrix):
    extra = pd.DataFrame([ROWS.mean(), ROWS.count()], index=["", ""])
    return pd.concat([extra, matrix]).reset_index(names="VARNAME_").set_axis(["MEAN", "N", *["CORR"] * 10])


FORMS = {
    "full": lambda m: m.to_csv(),
    "no row names": lambda m: m.to_csv(index=False),
    "no header": lambda m: m.to_csv(header=False),
    "lower": lambda m: m.where(BELOW).to_csv(),
    "upper": lambda m: m.where(BELOW.T).to_csv(),
    "european": lambda m: m.to_csv(sep=";", decimal=","),
    "from R": lambda m: m.to_csv(sep=" ", index_label=False, quoting=2),
    "under a title": lambda m: "Table 1\n" + m.where(BELOW).to_csv(),
    "zeros above": lambda m: m.where(BELOW, 0).to_csv(),
    "columns in another order": lambda m: m.sort_values("vx3").to_csv(),
    "frame": lambda m: m,
    "sorted frame": lambda m: m.sort_values("vx3"),
    "bare": lambda m: m.to_csv(index=False, header=False),
    "bare, ragged": lambda m: ragged(m, ","),
    "bare, ragged, spaced": lambda m: ragged(m, " "),
    "bare array": lambda m: m.to_numpy(),
}
OF_CORRELATIONS = {
    "no diagonal": lambda m: m.where(np.tri(10, k=-1, dtype=bool)).to_csv(),
    "zero diagonal": lambda m: m - np.eye(10),
    "with a footnote": lambda m: (
        m.where(np.tri(10, k=-1, dtype=bool)).to_csv().replace("-0.", "–.") + "Note. N = 500\n"
    ),
    "as in a journal": lambda m: (
        m.map(lambda r: "—" if r == 1 else f"{r}**")
        .where(BELOW)
        .set_axis(range(1, 11), axis=1)
        .assign(M=3.5, SD=np.linspace(1, 2, 10))
        .to_csv()
    ),
}


@pytest.mark.parametrize(
    ("form", "matrix"), [*((form, m) for form in FORMS for m in "RS"), *((form, "R") for form in OF_CORRELATIONS)]
)
def test_every_form_asks_for_n_and_then_gives_the_matrix(form, matrix):
    matrix, kind = (R, "correlation") if matrix == "R" else (S, "covariance")
    source = (FORMS | OF_CORRELATIONS)[form](matrix)
    source = source.encode() if isinstance(source, str) else source
    with pytest.raises(hw.DataError, match=f"{kind} matrix of 10 variables.*n option"):
        hw.read_table(source)
    data = hw.read_table(source, n=500)
    assert data.covariance == pytest.approx(matrix.to_numpy() * 499 / 500)
    assert data.columns[-1] == ("x10" if form.startswith("bare") else "vx10")


def test_reliabilities_on_the_diagonal_raise_a_question():
    with pytest.raises(hw.DataError, match="reliabilities"):
        hw.read_table(R - 0.03 * np.eye(10), n=500)
    cleared = hw.read_table(R - 0.03 * np.eye(10), n=500, missing="diagonal")
    assert cleared.covariance == pytest.approx(hw.read_table(R, n=500).covariance)


def test_a_file_that_states_n_needs_no_more():
    data = hw.read_table(typed(R).to_csv(index_label="ROWTYPE_").encode())
    assert data.n == 500 and data.columns == tuple(R)


@pytest.mark.parametrize("method", ["auto", "ecme", "ecm", "paper"])
def test_a_covariance_matrix_fits_as_its_rows_do(method):
    from_rows = hw.select(ROWS, [1, 2, 3], method=method)
    selection = hw.select(hw.read_table(ROWS.cov(), n=500), [1, 2, 3], method=method)
    assert selection.score["HBIC"] == pytest.approx(from_rows.score["HBIC"], abs=0.01)
    assert selection.fits[3].loadings == pytest.approx(from_rows.fits[3].loadings, abs=0.01)
    assert selection.fit_indices().rmsea == pytest.approx(from_rows.fit_indices().rmsea, abs=1e-3)


def test_a_correlation_matrix_matches_factanal(run_r, tmp_path):
    R.to_csv(path := tmp_path / "r.csv")
    script = f'cat(factanal(covmat=as.matrix(read.csv("{path.as_posix()}", row.names=1)), factors=3)$uniquenesses)'
    assert 1 - hw.fit(hw.read_table(path, n=500), 3).communalities == pytest.approx(run_r("stats", script), abs=1e-3)


def test_eigenvalues_and_a_part_of_the_matrix():
    ours, theirs = hw.scree(hw.read_table(R, n=500), samples=200), hw.scree(ROWS, samples=200)
    assert ours.eigenvalues == pytest.approx(theirs.eigenvalues)
    assert ours.threshold == pytest.approx(theirs.threshold, abs=0.03)
    assert hw.read_table(R, ["vx3", "vx1"], n=500).covariance[0, 1] == pytest.approx(R.vx3.vx1 * 499 / 500)


def test_what_needs_rows_is_refused():
    data = hw.read_table(R, n=500)
    fit = hw.fit(data, 2)
    for work in (hw.bootstrap, hw.simulate, hw.mean_model_evidence, lambda data: hw.fit_variational(data, 1)):
        with pytest.raises(hw.DataError, match="needs each person's answers"):
            work(data)
    with pytest.raises(hw.DataError, match="Fit the raw data"):
        fit.scores(ROWS)


def changed(*cells):
    matrix = R.copy()
    for row, column, value in cells:
        matrix.iloc[row, column] = value
    return matrix


@pytest.mark.parametrize(
    ("source", "n", "message"),
    [
        (changed((0, 1, 0.1)), 500, "differs above and below its diagonal for vx1 and vx2"),
        (changed((0, 1, np.nan), (1, 0, np.nan)), 500, "has no number for vx1 and vx2"),
        (changed((0, 1, 8.5), (1, 0, 8.5)), 500, "beyond 1"),
        (changed((5, 6, -0.9), (6, 5, -0.9)), 500, "not positive definite"),
        (R, 10, "11 or more"),
        (ROWS, 500, "none was found"),
        (R.where(BELOW, S * 9) * 3, 500, "same names as the columns"),
    ],
)
def test_a_faulty_matrix_is_named(source, n, message):
    with pytest.raises(hw.DataError, match=message):
        hw.read_table(source, n=n)


@pytest.mark.parametrize("matrix", [R, S.to_numpy(), hw.Dataset(R.to_numpy())])
def test_a_matrix_passed_as_data_is_refused(matrix):
    with pytest.raises(hw.DataError, match=r"matrix.*not rows"):
        hw.select(matrix)


def test_small_tables_of_rows_are_not_taken_for_matrices():
    rng = np.random.default_rng(0)
    for d, extra, low, high in np.ndindex(4, 3, 2, 3):
        values = rng.integers(low, 2 + low + 2 * high, (d + 4 + extra, d + 4)).astype(float)
        assert len(hw.read_table(values, "*").values) == len(values)
