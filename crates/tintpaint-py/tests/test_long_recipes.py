"""Recipes of very many steps."""

import pickle

import numpy as np
import pytest

import tintpaint
from tintpaint import Recipe


def color(number):
    return (number % 256, number // 256, 0)


def test_a_chain_of_calls_is_prepared_once(monkeypatch):
    lengths, native = [], tintpaint._recipe.Native
    monkeypatch.setattr(tintpaint._recipe, "Native", lambda steps: lengths.append(len(steps)) or native(steps))
    recipe = Recipe()
    for number in range(20_000):
        recipe = recipe.swap(color(number), "white").keep(color(2 * number))
    pixels = np.array([[color(2), color(3), color(20_001)]], np.uint8)
    for _ in range(2):
        assert recipe.apply(pixels).tolist() == [[[2, 0, 0], [255] * 3, list(color(20_001))]]
    assert lengths == [40_000]
    assert pickle.loads(pickle.dumps(recipe)) == recipe


def test_recipes_with_the_same_start_stay_apart():
    start = Recipe().whiten(0.5)
    first, second = start.fill("red"), start.blacken(1)
    assert first.__reduce__()[2] == (("whiten", (), (0.5,)), ("fill", ("red",), ()))
    assert [repr(start), repr(second)] == ["Recipe().whiten(0.5)", "Recipe().whiten(0.5).blacken(1.0)"]


def test_a_step_over_a_limit_raises_at_once():
    recipe = Recipe()
    for number in range(1024):
        recipe = recipe.like(color(number))
    with pytest.raises(ValueError, match="limit of 1024"):
        recipe.at(1, 1)
    with pytest.raises(ValueError, match="limit of 262144"):
        Recipe().__setstate__((("keep", ("red",), ()),) * (2**18 + 1))
