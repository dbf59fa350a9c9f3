import numpy as np
import pandas as pd
import pytest

from hbic_widgets.reading import distinct

POOLS = {
    "floats": np.array([3.5, np.nan, 0.0, -0.0, np.inf, -2.0, 7.0]),
    "hashes": np.array([2**64 - 1, 2**64 - 2, 0, 5, 2**63], dtype=np.uint64),
    "cells": np.array(["b", "", 1.0, "1.0", "é", 2.5], dtype=object),
}


@pytest.mark.parametrize("size", [0, 1, 6, 3000])
@pytest.mark.parametrize("pool", POOLS)
def test_without_pandas_the_answers_are_those_of_pandas(monkeypatch, pool, size):
    monkeypatch.setattr(distinct, "HAS_PANDAS", False)
    values = np.random.default_rng(size).choice(POOLS[pool], size)
    for ours, theirs in zip(distinct.factorised(values), pd.factorize(values, use_na_sentinel=False), strict=True):
        np.testing.assert_array_equal(ours, theirs, strict=True)
    assert distinct.repeats_earlier(values).tolist() == pd.Series(values).duplicated().tolist()
    assert distinct.is_shared(values).tolist() == pd.Series(values).duplicated(keep=False).tolist()
