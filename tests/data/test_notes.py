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


def test_notes_that_a_program_gives_as_plain_strings_still_work():
    data = hw.Dataset(hw.simulate().values, notes=["Mine.", "Check: also mine."])
    assert data.notes == ("Check: also mine.", "Mine.")
    data.notes += ("Added later.",)
    assert "<li><b>Check: also mine.</b></li><li>Mine.</li><li>Added later.</li>" in data._repr_html_()
    assert hw.Explorer(data, k_range=(2, 3)).selection.notes[:3] == data.notes
