"""Parse the command line, and turn expected failures into one message."""

import argparse
import importlib
import re
import sys
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NoReturn

from .. import __version__
from ..common.errors import DataError, HbicWarning, enough_memory
from ..common.paths import expanded
from .console import printable, tolerate_any_encoding

_ABOUT = """\
commands:
  hbic-widgets [lab] [JUPYTER OPTIONS]    open the explorer and the lessons in JupyterLab
  hbic-widgets present [SCENES.toml]      give the lecture, or one of your own
  hbic-widgets site FOLDER [--serve]      build all three as web pages, which need nothing installed
  hbic-widgets homework FOLDER            lay out two assignments for nbgrader
  hbic-widgets select FILE                choose the number of factors for your own data
  hbic-widgets reproduce [DESIGN]         rerun the paper's tables and figures
  hbic-widgets compare                    try every rule for choosing k on the same samples

Each command takes --help."""
_MISSING = "codes that mean missing, in every column (-99 refused) or in some ('agree*=7,8,9' 'q1:q5=0')"
_FACTORS = (
    "more k to give loadings for in the report, as numbers or 'suggested'; the first is that of the CSV files "
    "(default: the suggested k)"
)
_FORCE = "replace these outputs even if they hold your own work; with no FILE, every output of this command"
_ROW_KINDS = ("straight-lined", "repeated", "summary", "quoted")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See {self.prog} --help.\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status: 0, 2 for bad input, or 130 after Ctrl-C."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    tolerate_any_encoding()
    if arguments[:1] in (["-h"], ["--help"], ["--version"]):
        print(__version__ if arguments[0] == "--version" else _ABOUT)
        return 0
    command = arguments.pop(0) if arguments and not arguments[0].startswith("-") else "lab"
    if command not in _PARSERS:
        _Parser(prog="hbic-widgets").error(f"there is no command {command!r}; choose from {', '.join(_PARSERS)}")
    parser = _Parser(prog=f"hbic-widgets {command}", allow_abbrev=False)
    _PARSERS[command](parser)
    parser.add_argument("--force", type=expanded, nargs="*", action="extend", metavar="FILE", help=_FORCE)
    if command in ("lab", "present"):
        options, passed_on = parser.parse_known_args(arguments)
        options.passed_on = passed_on
    else:
        options = parser.parse_args(_protect_negative_codes(arguments))
    try:
        with warnings.catch_warnings(), enough_memory():
            warnings.simplefilter("ignore", HbicWarning)  # The commands print the same facts as notes.
            return importlib.import_module(f".{command}", __package__).run(options)
    except DataError as error:
        print(printable(f"hbic-widgets: {error}"), file=sys.stderr)
    except OSError as error:
        print(printable(f"hbic-widgets: cannot use {error.filename or 'a file'}: {error.strerror}."), file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 2


def _protect_negative_codes(arguments: list[str]) -> list[str]:
    """argparse would take the list in `--missing -99,-98` for an option."""
    return [f" {argument}" if re.fullmatch(r"-\d.*[,:].*", argument) else argument for argument in arguments]


def _k_range(text: str) -> range:
    ends = re.fullmatch(r"(\d+)(?:[:-](\d+))?", text.strip())
    if not ends or int(ends[2] or ends[1]) < int(ends[1]):
        raise argparse.ArgumentTypeError(f"expected a range such as 1:6, lowest first, not {text.strip()!r}")
    return range(int(ends[1]), int(ends[2] or ends[1]) + 1)


def _whole(text: str, least: int = 0) -> int:
    if not text.isdecimal() or int(text) < least:
        raise argparse.ArgumentTypeError(f"expected a whole number from {least} up, not {text!r}")
    return int(text)


def _factors(text: str) -> int | str:
    if text != "suggested" and not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number from 0 up, or the word suggested, not {text!r}")
    return int(text) if text.isdecimal() else text


def _count(text: str) -> int:
    return _whole(text, 1)


def _workers(text: str) -> int:
    """A negative number counts back from all the CPUs, as in joblib."""
    return -_count(text[1:]) if text.startswith("-") else _count(text)


def _lab(parser: argparse.ArgumentParser) -> None:
    parser.description = "Open the explorer and the lessons. Other options go to JupyterLab."
    parser.add_argument(
        "--folder", type=expanded, default=Path("hbic-notebooks"), help="for your copies (default: hbic-notebooks)"
    )


def _present(parser: argparse.ArgumentParser) -> None:
    parser.usage = (
        "%(prog)s [SCENES.toml] [--write-scenes NEW.toml | --handout OUT.pdf [--notes] | VOILA OPTIONS] "
        "[--force [FILE ...]]"
    )
    parser.description = (
        "Serve the shipped lecture, or your own scenes. Other options go to Voila, such as --port=8866."
    )
    add = parser.add_argument
    add("--write-scenes", type=expanded, metavar="NEW.toml", help="write the shipped scenes, to start your own from")
    add("--handout", type=expanded, metavar="OUT.pdf", help="save the talk as a PDF, in place of serving it")
    add("--notes", action="store_true", help="put the speaker's notes in the handout")


def _site(parser: argparse.ArgumentParser) -> None:
    parser.description = "Build the explorer, the lessons and the lecture as a static site. It takes some minutes."
    add = parser.add_argument
    add("folder", nargs="?", type=expanded, help="an earlier site there is replaced, and other files are left alone")
    add("--serve", action="store_true", help="build if need be, and open the site here (default folder: site)")
    add("--no-browser", action="store_true", help="with --serve, only print the address")
    add("--url", help="where the site will be served, for the lecture's QR codes")
    add("--repository", metavar="OWNER/NAME", help="a copy of this project on GitHub, which the notebooks install")
    add("--colab-branch", metavar="NAME", help="its branch to which you push the site's notebooks/, for Colab links")
    add("--scenes", type=expanded, metavar="FILE", help="your own talk, in place of the shipped one")
    add("--notes", action="store_true", help="publish that talk's speaker's notes too")
    add("--coarse", action="store_true", help="a quick draft: few positions, and stills for the slow figures")
    _jobs(parser)


def _homework(parser: argparse.ArgumentParser) -> None:
    parser.description = "Lay out a course folder for nbgrader: two assignments, and a rubric. Your edits are kept."
    parser.add_argument("folder", type=expanded)


def _select(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Choose the number of factors. The reader finds the items, says what it changed, and asks if it is unsure. "
        "Notes go to standard error."
    )
    parser.usage = "%(prog)s FILE [OPTIONS]"
    add = parser.add_argument
    add("file", help="CSV, TSV, aligned text, Excel, ODS, SPSS, Stata, SAS or R")
    add("--k", type=_k_range, metavar="1:6", help="the numbers of factors to try (default: 0 to 10, or more if needed)")
    add("--bootstrap", type=_count, metavar="N", help="count each k's wins over N resamples")
    add("--seed", type=int, default=0)

    add = parser.add_argument_group("what to write").add_argument
    add("--json", action="store_true", help="print one JSON object in place of the table")
    add("--report", type=expanded, metavar="OUT.html", help="also write a self-contained page")
    add("--loadings", type=expanded, metavar="OUT.csv", help="also write the loadings")
    add("--scores", type=expanded, metavar="OUT.csv", help="also write each row's factor scores")
    add("--factors", type=_factors, nargs="+", action="extend", default=[], metavar="K", help=_FACTORS)
    add("--rotation", choices=("none", "varimax", "oblimin", "promax", "geomin"), default="oblimin")
    add("--normalize", action="store_true", help="rotate with Kaiser's normalisation")

    add = parser.add_argument_group("what to analyse").add_argument
    several = partial(add, nargs="+", action="extend")
    several(
        "--columns", metavar="NAME", help="names, ranges (A1:O5, 3:27) or 'Q*A' (default: the items that are found)"
    )
    several("--exclude", metavar="NAME", help="columns to leave out, written the same way")
    several("--keep", metavar="NAME", help="columns to analyse beside the items")
    several("--id", metavar="NAME", help="identifiers, which are left out but label --scores (default: detected)")
    several("--missing", metavar="CODE", help=_MISSING)
    several("--keep-values", metavar="CODE", help="values that are answers, written like --missing")
    several("--rows", metavar="CONDITION", help="only rows where 'group=2', 'age>=18', ...")
    several("--exclude-rows", choices=_ROW_KINDS, metavar="KIND", help="straight-lined, or a person's repeated rows")
    several("--keep-rows", choices=_ROW_KINDS, metavar="KIND", help=f"keep such rows: {', '.join(_ROW_KINDS)}")
    add("--scale", nargs="+", action="append", metavar="WORD", help="worded answers, lowest first; once for each scale")
    add("--as-is", action="store_true", help="analyse every column of numbers, with every value and every row")
    add("--n", type=_count, metavar="N", help="the sample size, for a correlation or covariance matrix")

    add = parser.add_argument_group("how to open the file (default: detected)").add_argument
    add("--sep", help="one character, 'tab' or 'space'")
    add("--decimal", choices=(".", ","), metavar="MARK", help="'.' or ','")
    add("--encoding", help="such as cp1252")
    add("--header", type=_count, metavar="ROW", help="the header's row, counting from 1")
    add("--no-header", dest="header", action="store_const", const=False, help="the first row is data")
    add("--sheet", help="a workbook's sheet, or an object in an .RData file")


def _reproduce(parser: argparse.ArgumentParser) -> None:
    parser.description = "Rerun the paper's tables, and draw its figures."
    add = parser.add_argument
    add("design", nargs="?", choices=("low", "high", "cereal"), help="default: all three")
    add("path", nargs="?", help="after cereal: your copy of the survey; without it, cereal is simulated")
    add("--cereal", metavar="PATH", help="the same, when running all three")
    add("--replications", type=_count, default=100, metavar="N", help="in each cell (default: 100)")
    add("--paper-protocol", action="store_true", help="fit as the paper did, and compare with the default solver")
    _long_run(parser)


def _compare(parser: argparse.ArgumentParser) -> None:
    parser.description = "Try every rule on the same samples. Run it again to go on from where it stopped."
    add = parser.add_argument
    add("--replications", type=_count, default=100, metavar="N", help="in each family (default: 100)")
    add(
        "--families",
        nargs="+",
        metavar="NAME",
        help="some of de-winter, caron, auerswald, exact, minor, ratings, low, high and cereal",
    )
    add("--penalty", action="append", default=[], metavar="FILE.py:NAME", help="enter your function of (k, counts, N)")
    _long_run(parser)


def _long_run(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", type=int, default=0)
    _jobs(parser)
    add("--out", type=expanded, default=Path("hbic-results"), metavar="FOLDER", help="default: hbic-results")


def _jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=_workers, default=-1, metavar="N", help="workers (default: every CPU available)")


_PARSERS = {
    "lab": _lab,
    "present": _present,
    "site": _site,
    "homework": _homework,
    "select": _select,
    "reproduce": _reproduce,
    "compare": _compare,
}
