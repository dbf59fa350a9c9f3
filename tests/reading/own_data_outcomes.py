"""All that a user gets from a file, as JSON's types. As a script, it has only the libraries of the site's pages."""

import json
import sys
from pathlib import Path

ABSENT = ("pandas", "scipy", "joblib", "narwhals", "matplotlib", "pyreadstat", "rdata", "ipywidgets", "PIL", "tqdm")


def outcome(path, is_fitted):
    from hbic_widgets.report.downloads import criteria_csv, loadings_csv
    from hbic_widgets.views.explorer import ExplorerView
    from hbic_widgets.views.own_data import OwnDataView
    from hbic_widgets.views.table_reader import TableReader
    from hbic_widgets.views.view import last_picture

    reader, view = TableReader(Path(path).read_bytes()), OwnDataView(fits_at_once=is_fitted)
    reader.choose({"n": "2000"})
    view.load(reader.read)
    panels, sentence = last_picture(view)
    found = {"notes": reader.notes, "reasons": reader.reasons, "panels": list(panels), "sentence": sentence.html()}
    found["questions"] = [question.text for question in reader.questions]
    if view.data and not reader.is_matrix:
        found["values"] = view.data.values.tobytes().hex()
    if view.solution:
        found["files"] = criteria_csv(view.analysis.selection).decode(), loadings_csv(view.solution.rotation).decode()
        found["thresholds"] = view.analysis.opinion.scree.threshold.tolist()
    if view.solution and not reader.is_matrix:
        found["explorer"] = last_picture(ExplorerView(view.data, settings={"m": 0.5, "k_range": (0, 1)}))[1].html()
    return json.loads(json.dumps(found))


def refuse_thread(_):
    raise RuntimeError("can't start new thread")


if __name__ == "__main__":
    import threading

    sys.modules.update(dict.fromkeys(ABSENT))
    threading.Thread.start = refuse_thread
    json.dump([outcome(path, sys.argv[1] == "fit") for path in sys.argv[2:]], sys.stdout)
