import pickle


def test_a_note_is_a_string_that_knows_its_kind(ratings, read_csv):
    data = read_csv(ratings().mask(ratings(seed=1) == 5, -99).assign(who="p"))
    left_out, code = data.notes
    assert (left_out.kind, code.kind, code.severity) == ("left-out", "missing-code", "done")
    assert isinstance(code, str) and code.startswith(code.text) and "keep_values=[-99]" in code.undo
    copied = pickle.loads(pickle.dumps(data)).notes[1]
    assert (copied, copied.kind, copied.severity, copied.undo) == (code, code.kind, code.severity, code.undo)
