"""The addresses that a builder gives: where the site will live, and where its notebooks do."""

import re
from urllib.parse import quote, urlsplit

from ..common.errors import DataError

LONGEST_URL = 200  # A longer one makes a QR code too fine for a phone in the back row.


def site_url(text: str) -> str:
    """Check --url, and return the address of the site's folder, ending in a slash."""
    try:
        parts = urlsplit(text)
        is_sound = parts.scheme in ("http", "https") and parts.hostname and "@" not in parts.netloc and parts.port != 0
    except ValueError:
        is_sound = False
    folder = quote(re.sub(r"/(index|lecture)\.html$", "", text).rstrip("/"), safe=":/%[]~", errors="replace") + "/"
    is_a_page = folder.endswith((".htm/", ".html/"))
    if not is_sound or is_a_page or re.search(r"[\s?#\\]", text) or len(folder) > LONGEST_URL:
        raise DataError(
            f"--url must be the address of the site's folder, such as https://example.org/hbic/, in at most "
            f"{LONGEST_URL} characters and with no space, password, ? or #; got {text!r}."
        )
    return folder


def github_repository(text: str) -> str:
    """Check --repository, and return it as OWNER/NAME."""
    match = re.fullmatch(
        r"(?:(?:https?://)?(?:www\.)?github\.com/|git@github\.com:)?([A-Za-z0-9-]+/[\w.-]*?\w[\w.-]*?)(?:\.git)?/?",
        text,
        flags=re.ASCII,
    )
    if not match:
        raise DataError(f"--repository must be a GitHub repository, as OWNER/NAME or its address; got {text!r}.")
    return match[1]


def branch_name(text: str) -> str:
    """Check --colab-branch. In Colab's addresses, a slash would end the branch's name."""
    if not re.fullmatch(r"\w[\w-]*(\.[\w-]+)*", text, flags=re.ASCII):
        raise DataError(
            f"--colab-branch must be a branch's name, made of letters, digits, hyphens, underscores and single dots; "
            f"got {text!r}."
        )
    return text


def colab_link(notebook: str, repository: str, branch: str) -> str:
    return f"https://colab.research.google.com/github/{repository}/blob/{branch}/notebooks/{notebook}"


def notebook_links(notebook: str, repository: str | None, colab_branch: str | None = None) -> dict[str, str]:
    """By the host's name. Colab needs the copy that installs the package, which only `colab_branch` has."""
    if not repository:
        return {}
    links = {"Binder": f"https://mybinder.org/v2/gh/{repository}/HEAD?urlpath=lab/tree/notebooks/{notebook}"}
    if colab_branch:
        links["Colab"] = colab_link(notebook, repository, colab_branch)
    return links
