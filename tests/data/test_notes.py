import pickle

import hbic_widgets as hw


def test_a_note_is_a_string_that_knows_its_kind(ratings, read_csv):
    data = read_csv(ratings().mask(ratings(seed=1) == 5, -99).assign(who="p"))
    check, left_out = data.notes
    assert (check.kind, check.severity, left_out.kind, left_out.severity) == (
        "missing-code",
        "check",
        "left-out",
        "note",
    )
    assert check == f"Check: {check.text}" and left_out == "Left out as text: who." and isinstance(check, str)
    copied = pickle.loads(pickle.dumps(data)).notes[0]
    assert (copied, copied.kind, copied.is_check) == (check, check.kind, True)
    assert hw.Dataset(data.values, notes=["Mine.", check]).notes == (check, "Mine.")
