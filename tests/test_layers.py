"""The layout that docs/development.md describes. Every file counts, and so does an import inside a function."""

import ast
import graphlib
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

import hbic_widgets as hw

PACKAGE = Path(hw.__file__).parent
ROOT = Path(__file__).parent.parent
# A file belongs to the longest of these that holds it, and imports only from there and from earlier ones.
LAYERS = (
    *("common", "reading", "data", "core/fitting", "core/choosing", "core/explaining", "core", "studies"),
    *("figures", "figures/panels", "figures/browser", "figures/printing", "views", "course", "report"),
    *("widgets", "site/recording", "site/worker", "site/runtime", "site", "cli", "__main__"),
)
HOME_OF_LIBRARY = {
    "matplotlib": "figures/printing",
    "ipywidgets": "widgets",
    "anywidget": "widgets",
    "traitlets": "widgets",
}
# These two only list the public names, and load each on first use. No code in the package goes through them.
PUBLIC_LISTS = ("__init__", "course/__init__")
NAMED_TUPLE_API = {"_replace", "_asdict", "_fields"}


def parsed(package):
    """Each file's syntax tree, by a name such as "core/fitting/fit"."""
    paths = sorted(package.rglob("*.py"))
    return {p.relative_to(package).with_suffix("").as_posix(): ast.parse(p.read_text(encoding="utf-8")) for p in paths}


TREES = parsed(PACKAGE)


def imports_of(trees, file):
    """The file or the outside library that each import reads, and the name that it takes."""
    for node in ast.walk(trees[file]):
        if isinstance(node, ast.Import):
            wanted = [(alias.name.split("."), "") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = ["hbic_widgets", *file.split("/")][: -node.level] if node.level else []
            wanted = [([*start, *filter(None, (node.module or "").split("."))], alias.name) for alias in node.names]
        else:
            continue
        for (top, *path), name in wanted:
            if top != "hbic_widgets":
                yield f"library {top}", name
                continue
            candidates = ([*path, name], [*path, name, "__init__"], path, [*path, "__init__"])
            yield next(each for each in map("/".join, candidates) if each in trees), name


def own_imports(trees, file):
    return {target for target, name in imports_of(trees, file) if target in trees and name != "__version__"}


def libraries(trees, file):
    return {target.removeprefix("library ") for target, _ in imports_of(trees, file) if target not in trees}


def layer_of(file):
    return max((layer for layer in LAYERS if f"{file}/".startswith(f"{layer}/")), key=len)


def imports_the_wrong_way(trees):
    return [
        (file, target)
        for file in trees
        for target in own_imports(trees, file)
        if target in PUBLIC_LISTS or LAYERS.index(layer_of(target)) > LAYERS.index(layer_of(file))
    ]


def circle(trees):
    try:
        graphlib.TopologicalSorter({file: own_imports(trees, file) for file in trees}).prepare()
    except graphlib.CycleError as error:
        return set(error.args[1])
    return set()


def privates_from_elsewhere(trees):
    """The private names that a file reads, and that no file in its own folder defines."""

    def is_private(name):
        return name.startswith("_") and not name.endswith("_") and name not in NAMED_TUPLE_API

    def folder(file):
        return file.rpartition("/")[0]

    defined, used = set(), []
    for file, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                defined.add((folder(file), node.name))
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                defined.add((folder(file), node.id))
            elif isinstance(node, ast.Attribute):
                if isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self":
                    defined.add((folder(file), node.attr))
                used.append((file, node.attr))
        used += [(file, name) for target, name in imports_of(trees, file) if name]
    return sorted({(file, name) for file, name in used if is_private(name) and (folder(file), name) not in defined})


def test_imports_point_one_way():
    assert imports_the_wrong_way(TREES) == []


def test_no_files_import_each_other_in_a_circle():
    assert circle(TREES) == set()


def test_no_private_name_is_used_outside_its_folder():
    assert privates_from_elsewhere(TREES) == []


def test_these_checks_see_into_subfolders_and_functions():
    sources = {
        "core/fitting/a": "def f():\n    from ..choosing import b",
        "core/choosing/b": "import hbic_widgets.core.fitting.a\nclass B:\n    def _hidden(self): ...",
        "site/recording/c": "def g(b):\n    return b._hidden()",
    }
    trees = {file: ast.parse(source) for file, source in sources.items()}
    assert imports_the_wrong_way(trees) == [("core/fitting/a", "core/choosing/b")]
    assert circle(trees) == {"core/fitting/a", "core/choosing/b"}
    assert privates_from_elsewhere(trees) == [("site/recording/c", "_hidden")]


@pytest.mark.parametrize(("library", "home"), HOME_OF_LIBRARY.items())
def test_a_drawing_library_has_one_home(library, home):
    assert {layer_of(file) for file in TREES if library in libraries(TREES, file)} == {home}


def test_the_site_is_built_without_any_widget():
    targets = {target for file in TREES if file.startswith("site/") for target in own_imports(TREES, file)}
    assert "views/view" in targets and not [target for target in targets if target.startswith("widgets/")]


def test_the_views_import_with_numpy_alone():
    """lazy_loader, with the packaging that it uses, is what `import hbic_widgets` itself needs."""
    views = [file.removesuffix("/__init__").replace("/", ".") for file in TREES if file.startswith("views/")]
    script = f"""if True:
        import importlib, sys
        before = set(sys.modules)
        for name in {views}:
            importlib.import_module("hbic_widgets." + name)
        print(*{{name.split(".")[0] for name in set(sys.modules) - before}})"""
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    installed = loaded & packages_distributions().keys() - sys.stdlib_module_names
    assert len(views) > 20 and installed - {"hbic_widgets", "lazy_loader", "packaging"} == {"numpy"}


def test_every_module_says_what_it_is_for():
    assert [file for file, tree in TREES.items() if not ast.get_docstring(tree)] == []


def test_every_imported_package_is_a_dependency_with_a_lower_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    stated = {each.split(">=")[0] for each in project["dependencies"] + project["optional-dependencies"]["data"]}
    imported = {library for file in TREES for library in libraries(TREES, file)}
    providers = packages_distributions()
    for module in imported - sys.stdlib_module_names:
        assert {name.lower().replace("_", "-") for name in providers[module]} & stated, module


def test_fitting_loads_no_heavy_library():
    script = (
        "import sys, hbic_widgets as hw; hw.select(hw.simulate(), k=[1, 2]);"
        "print([name for name in ('pandas', 'matplotlib', 'ipywidgets') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
