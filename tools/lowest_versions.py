"""Print each dependency pinned to its stated lower bound: python tools/lowest_versions.py"""

import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in project["dependencies"] + project["optional-dependencies"]["data"]:
        name, bounds = requirement.split(">=")
        print(f"{name}=={bounds.split(',')[0]}")
