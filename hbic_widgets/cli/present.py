"""hbic-widgets present: the lecture, served by Voilà."""

import argparse

from .jupyter import launch, shipped


def run(options: argparse.Namespace) -> int:
    defaults = [str(shipped("notebooks") / "lecture.ipynb"), "--template=hbic-offline"]
    return launch("voila", defaults, options.passed_on, None)
