"""The notebooks that the site offers. A reader may open one by itself, in a Python that lacks the package."""

import json
import re
from pathlib import Path
from typing import Any

from .links import colab_link
from .prose import page_name

_INSTALL = """\
# This installs hbic_widgets if it is missing, which needs git and can take a few minutes.
# If no figures appear afterwards, restart the kernel and reload this page.
import importlib.util

if not getattr(importlib.util.find_spec("hbic_widgets"), "origin", None):  # A mere folder of that name has no origin.
    %pip install --quiet "hbic_widgets[data] @ git+https://github.com/{repository}"
    importlib.invalidate_caches()"""
_LINK_TO_NOTEBOOK = re.compile(r"(?<=\]\()(\w+\.ipynb)(?=[#)])")


def offered_copy(notebook: Path, repository: str | None, url: str | None, colab_branch: str | None) -> bytes:
    """With a repository, the copy installs the package, and its links do not depend on the files beside it."""
    if not repository:
        return notebook.read_bytes()

    def address(link: re.Match[str]) -> str:
        if url:  # A lesson's page offers its notebook in turn. A bracket would end the link.
            return url.replace("(", "%28").replace(")", "%29") + page_name(link[1])
        return colab_link(link[1], repository, colab_branch) if colab_branch else link[1]

    content = json.loads(notebook.read_bytes())
    cells = content["cells"]
    for cell in cells:
        if cell["cell_type"] == "markdown":
            cell["source"] = _LINK_TO_NOTEBOOK.sub(address, "".join(cell["source"])).splitlines(keepends=True)
    if any(cell["cell_type"] == "code" for cell in cells):
        cells.insert(0, _install_cell(repository))
    return (json.dumps(content, indent=1, ensure_ascii=False) + "\n").encode()


def _install_cell(repository: str) -> dict[str, Any]:
    return {
        "cell_type": "code",
        "execution_count": None,
        "id": "install",
        "metadata": {},
        "outputs": [],
        "source": _INSTALL.format(repository=repository).splitlines(keepends=True),
    }
