import numpy as np
import pytest
from scipy.signal import lfilter

from qa.physics.margins import Margin, from_errors

DAYS = np.repeat(np.arange(200), 10)
ALL = np.ones(len(DAYS), dtype=bool)


def test_independent_errors_add_by_their_squares_and_a_lasting_one_adds_up():
    half = np.full(len(DAYS), 3.0)
    assert Margin.around(half).of_sum(ALL, DAYS).half_width == pytest.approx(3 * 2000**0.5)
    assert Margin.around(half, lasting=1).of_sum(ALL, DAYS).half_width == pytest.approx(3 * 2000)


def test_the_margin_of_a_sum_holds_nine_in_ten_simulated_years():
    rng = np.random.default_rng(5)
    by_day = lfilter([0.75**0.5], [1, -0.5], rng.normal(size=(3000, 200)))
    errors = 0.6**0.5 * rng.normal(size=(3000, 2000)) + 0.4**0.5 * by_day[:, DAYS]
    half = Margin.around(np.full(len(DAYS), 1.645), daily=0.4).of_sum(ALL, DAYS).half_width
    assert np.mean(np.abs(errors.sum(axis=1)) < half) == pytest.approx(0.9, abs=0.02)


def test_margins_follow_the_errors_of_like_trials():
    rng = np.random.default_rng(6)
    tried = np.repeat([0.0, 1.0], 8000)
    errors = np.where(tried == 0, rng.normal(size=16000), rng.uniform(-1, 9, 16000))
    found = from_errors(errors, tried, np.array([0.0, 1.0]), default=99)
    np.testing.assert_allclose([found.below, found.above], [[1.645, 0.5], [1.645, 8.5]], atol=0.12)
    assert from_errors(errors[:10], tried[:10], np.zeros(1), default=99).above == [99]
