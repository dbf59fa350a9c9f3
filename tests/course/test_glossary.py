"""The glossary, and the links and colours that the notebooks' prose depends on."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets.figures.style import STYLES
from hbic_widgets.site.prose import GLOSSARY

FOLDER = Path(__file__).parents[2] / "notebooks"
each_notebook = pytest.mark.parametrize("name", sorted(path.name for path in FOLDER.glob("*.ipynb")))


def prose(name):
    cells = json.loads((FOLDER / name).read_bytes())["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")


def anchors():
    """As JupyterLab makes them from the headings."""
    return [heading.replace(" ", "-") for heading in re.findall(r"^#+ (.+)", prose(GLOSSARY), re.M)]


def test_the_glossary_needs_no_kernel_and_lists_each_entry_once():
    assert {cell["cell_type"] for cell in json.loads((FOLDER / GLOSSARY).read_bytes())["cells"]} == {"markdown"}
    assert len(set(anchors())) == len(anchors())
    contents, _, _ = prose(GLOSSARY).partition("\n## ")
    entries = re.findall(r"^### (.+)", prose(GLOSSARY), re.M)
    assert len(entries) > 50 and all(f"[{entry}](#{entry.replace(' ', '-')})" in contents for entry in entries)


@each_notebook
def test_every_link_to_the_glossary_has_its_heading(name):
    link = r"\]\(#([^)]*)\)" if name == GLOSSARY else r"glossary\.ipynb#([^)\"]*)"
    assert set(re.findall(link, prose(name))) <= set(anchors())


@each_notebook
def test_a_coloured_word_or_term_has_its_roles_text_colour(name):
    words = re.findall(r'<b class="hbic-word hbic-role-([\w-]+)" style="color:(#\w+)">', prose(name))
    assert len(words) == prose(name).count("hbic-word")
    assert [(role, STYLES[role].text) for role, _ in words] == words
    assert set(re.findall(r"\\color\{([^}]*)\}", prose(name))) <= {style.text for style in STYLES.values()}


def test_the_worked_numbers():
    selection = hw.select(np.random.default_rng(0).normal(size=(250, 10)), [2, 3], starts=1, criteria=["HQ", "SABIC"])
    price = {name: float(np.diff(penalty)[0]) for name, penalty in selection.penalty.items()}
    assert price["AIC"] == 8 and f"which is {price['BIC']:.1f}." in prose(GLOSSARY)
    for name in ("BIC", "HQ", "SABIC"):
        assert re.search(rf"With 250 rows [a-z ]+ {price[name] / 8:.2f}\b", prose(GLOSSARY))


@pytest.mark.thorough
def test_what_it_says_of_r(run_r, tmp_path):
    data = hw.simulate("school", m=0.3)
    data.to_frame().to_csv(tmp_path / "x.csv", index=False)
    script = f"""x <- read.csv("{(tmp_path / "x.csv").as_posix()}"); f <- efa(x, 3, output="lavaan", missing="ml");
        cat(logLik(f), AIC(f), BIC(f), fitMeasures(f, c("bic2", "chisq", "srmr_bentler_nomean")), "");
        y <- na.omit(x); p <- fa(y, 3, fm="ml"); g <- efa(x, 3, output="lavaan");
        cat(nobs(g), fitMeasures(g, c("npar", "chisq")), factanal(y, 3)$STATISTIC, p$STATISTIC, p$BIC, p$dof)"""
    *full, n, parameters, chi_square, by_factanal, by_psych, psych_bic, df = run_r("lavaan psych", script)
    selection = hw.select(data, [3], criteria=["SABIC"])
    indices, values = selection.fit_indices(), [-2 * selection.score[name][0] for name in ("AIC", "BIC", "SABIC")]
    assert full[:5] == pytest.approx([selection.loglik[0], *values, indices.chi_square[0]], abs=0.01)
    assert full[5] == pytest.approx(indices.srmr[0], abs=1e-4)
    assert (n, parameters) == (len(data.to_frame().dropna()), selection.penalty["AIC"][0] - len(data.columns))
    bartlett = (n - 1 - (2 * len(data.columns) + 5) / 6 - 2 * 3 / 3) / n
    assert [by_factanal, by_psych] == pytest.approx([bartlett * chi_square] * 2, abs=0.01)
    assert psych_bic == pytest.approx(by_psych - df * np.log(n))
