import importlib.util
import sys
from itertools import product

import numba.np.random
import numpy as np
import pytest

from leafmosaic._shared import bulk_random
from leafmosaic._shared.bulk_random import BulkGenerator, fill_normal, fill_uniform


def test_the_numbers_are_numpys_in_any_order_of_calls():
    def draws(rng):
        return [
            rng.random((3, 1000)),
            rng.standard_normal(3, dtype=np.float32),  # leaves half a word unused
            rng.standard_normal(400_000),
            rng.random(3, np.float32),
            rng.poisson(50),
            rng.random(0),
            rng.random(),
            rng.standard_normal((2, 5)),
        ]

    fast, plain = draws(BulkGenerator([1, 2])), draws(np.random.Generator(np.random.SFC64([1, 2])))
    assert np.count_nonzero(np.abs(plain[2]) > 3.66) > 50  # the ziggurat's tail is reached
    for ours, theirs in zip(fast, plain, strict=True):
        np.testing.assert_array_equal(ours, theirs, strict=True)


@pytest.mark.parametrize("kind", [np.random.SFC64, np.random.PCG64])
def test_any_generator_fills_an_array_as_numpy_does_and_goes_on_alike(kind):
    ours, theirs = (np.random.Generator(kind(5)) for _ in range(2))
    pairs = (fill_uniform, theirs.random), (fill_normal, theirs.standard_normal)
    # An odd count of float32 leaves half a word, which outlasts any float64.
    for shape, dtype, (fill, plain) in product([(3, 3001), 7, 2_000_001], ["f4", "f8"], pairs):
        filled = fill(ours, np.empty(shape, dtype))
        np.testing.assert_array_equal(filled, plain(shape, dtype), strict=True)
        assert ours.integers(2**31, dtype="u4") == theirs.integers(2**31, dtype="u4")


@pytest.mark.parametrize("tables", [None, sys], ids=["module gone", "names gone"])
def test_without_numbas_tables_the_normals_are_the_same(tables, monkeypatch):
    monkeypatch.delattr(numba.np.random, "_constants")
    monkeypatch.setitem(sys.modules, "numba.np.random._constants", tables)
    spec = importlib.util.find_spec(bulk_random.__name__)
    spec.loader.exec_module(bare := importlib.util.module_from_spec(spec))
    assert not bare._HAS_TABLES
    for dtype in ("f4", "f8"):
        filled = bare.fill_normal(bare.BulkGenerator(3), np.empty(5000, dtype))
        np.testing.assert_array_equal(filled, fill_normal(BulkGenerator(3), np.empty(5000, dtype)))
