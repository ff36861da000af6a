"""What the package takes for a number, and for a list of rates."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import ptct

TENTH = Fraction(1, 10)


@pytest.mark.parametrize(
    "rate", [TENTH, "1/10", "10%", 0.1, Decimal("0.10"), np.float64(0.1), np.float32(0.1)]
)
def test_a_number_means_what_it_prints_as(rate):
    assert ptct.Instance([rate], 1).rates == (TENTH,)


@pytest.mark.parametrize("dtype", ["int64", "uint8", "float64", "float32"])
@pytest.mark.parametrize("kind", [np.array, pd.Series])
def test_arrays_and_series(kind, dtype):
    assert ptct.solve(kind([3, 3, 5], dtype=dtype), np.int64(2), epsilon=0).total == 26


def test_a_series_keeps_its_short_decimals_and_its_names():
    instance = ptct.Instance(pd.Series({"a": 0.1, "b": 2}, dtype="float32"), 1)
    assert (instance.rates, instance.names) == ((TENTH, 2), ("a", "b"))
    assert instance == ptct.Instance({"a": 0.1, "b": 2}, 1)
    assert ptct.Instance(pd.Series([1, 2], index=[7, 3]), 1).names is None


def test_numbers_past_pythons_limit_on_digits():
    rate = Fraction(10**20000 + 1, 3**9000)
    result = ptct.solve([rate, 7**9000, Decimal("1e-6000"), "9" * 5000], machines=4)
    assert type(result.total) is Fraction
    assert result.total == 3 + rate + 7**9000 + Fraction(1, 10**6000) + 10**5000
    assert "≈" in repr(result) and len(repr(result.instance)) < 200


@pytest.mark.parametrize(
    ("rates", "error", "message"),
    [
        ([], ValueError, "there are no jobs"),
        ([1, -1], ValueError, r"rates\[1\] is a negative rate"),
        ([float("nan")], ValueError, r"rates\[0\] is `nan`: not a number"),
        ([Decimal("Infinity")], ValueError, "not a number"),
        (["1/0"], ValueError, "the denominator is zero"),
        ([10**100001], ValueError, "past the limit of 100000 digits"),
        (iter(int, 1), ValueError, "the number of jobs is past the limit"),
        ([1, None], TypeError, r"rates\[1\] must be .* not NoneType"),
        ([True], TypeError, "not bool"),
        ([1j], TypeError, "not complex"),
        ("335", TypeError, "read_instance reads a file"),
        ({1, 2}, TypeError, "not set"),
        (3, TypeError, "must be a list"),
        (np.ones((2, 2)), TypeError, "not ndarray"),
        (pd.DataFrame({"rate": [1, 2]}), TypeError, "not ndarray"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_bad_rates(rates, error, message):
    with pytest.raises(error, match=message):
        ptct.solve(rates, machines=2)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"machines": None}, TypeError, "machines is missing"),
        ({"machines": 0}, ValueError, "at least one machine"),
        ({"machines": 2.5}, ValueError, "must be whole"),
        ({"machines": 10**30}, ValueError, "past the limit"),
        ({"epsilon": -1}, ValueError, "must not be negative"),
        ({"t0": 0}, ValueError, "t0 must be above 0"),
        ({"algorithm": "best"}, ValueError, "expected one of certified"),
        ({"algorithm": "paper", "epsilon": 0}, ValueError, "needs ε above 0"),
        ({"algorithm": "paper", "certificate": True}, ValueError, "a certificate needs"),
        ({"time_limit": -1}, ValueError, "time_limit: expected a number of seconds"),
        ({"memory_limit": "lots"}, ValueError, "memory_limit: expected a size"),
        ({"threads": 0}, ValueError, "threads must be from 1"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        ptct.solve([1, 2], **{"machines": 2, **arguments})


def test_results_can_be_pickled():
    instance = ptct.Instance({"a": 3, "b": "1/3"}, 2, t0=5, epsilon=0.5)
    result = ptct.solve(instance, certificate=True)
    assert pickle.loads(pickle.dumps(result)) == result
