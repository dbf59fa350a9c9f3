"""hbic-widgets site: the explorer, the lessons and the lecture as static pages."""

import argparse
import sys

from ..course.scenes import read_talk
from ..site.build import Options, build_site
from ..site.links import github_repository, site_url
from .console import printable
from .jupyter import shipped


def run(options: argparse.Namespace) -> int:
    folder = options.folder
    chosen = Options(
        url=None if options.url is None else site_url(options.url),
        repository=None if options.repository is None else github_repository(options.repository),
        notes=options.notes or options.scenes is None,  # A lecturer's own notes may not be meant for the hall.
        coarse=options.coarse,
        n_jobs=options.jobs,
    )
    built = build_site(folder, shipped("notebooks"), read_talk(options.scenes), chosen)
    lines = [*built.warnings, f"Wrote {built.size / 1e6:.1f} MB. Open {folder / 'index.html'}, or upload the folder."]
    print(printable("\n".join(lines)), file=sys.stderr)
    return 0
