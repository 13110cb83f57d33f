"""A pickled recipe opens in every later release. The pickles in `stored/` are never made again."""

import pickle
from pathlib import Path

import numpy as np
import pytest

from tintpaint import Recipe

STORED = Path(__file__).with_name("stored")

# Every step of release 0.1.0, with each way to give a colour or a point.
EVERY_STEP = (
    Recipe()
    .recolor("navy")
    .fill("teal")
    .duotone("navy", (255, 208, 160))
    .tint("#ff8000")
    .tint_luma((200, 55, 50))
    .replace("c83732", "143caa")
    .swap("white", (1, 2, 3))
    .theme("nord")
    .theme(["black", (250, 240, 230), "hsl(10 60% 50%)"])
    .whiten(0.1)
    .blacken(0.2)
    .add_whiteness(0.05)
    .add_blackness(-0.1)
    .shift_hue(40)
    .saturate(0.3)
    .invert_lightness()
    .at(48, 78)
    .at("30%,70%")
    .not_at((2, 2))
    .like("8b3a1a")
    .keep("magenta")
    .reach(0.6)
    .strength(0.9)
    .only_hue(340, 60)
    .only_saturation(0.2, 1)
    .only_value(0.1, 1)
    .tolerance(20)
    .feather(10)
    .within(2)
    .linear(False)
    .linear()
)


@pytest.mark.filterwarnings("ignore::tintpaint.LossWarning")
def test_every_step_of_the_first_release_opens_and_paints(cup):
    recipe = pickle.loads((STORED / "every-step-0.1.0.pickle").read_bytes())
    assert (recipe, hash(recipe)) == (EVERY_STEP, hash(EVERY_STEP))
    assert recipe.whiten(0.5) == EVERY_STEP.whiten(0.5)
    painted = recipe.apply(cup())
    assert np.array_equal(painted, EVERY_STEP.apply(cup())) and not np.array_equal(painted, cup())


def test_an_empty_recipe_opens():
    assert pickle.loads((STORED / "empty-0.1.0.pickle").read_bytes()).tint("red") == Recipe().tint("red")
