"""A recipe prints and parses as the flags of `tintpaint apply`."""

import pickle
import shlex

import pytest
from test_stored_recipes import EVERY_STEP

from tintpaint import Recipe

RECIPES = [
    Recipe().at("30%", "70%").recolor("navy"),
    Recipe().product().tint("hsl(200.5 61% 43%)"),
    Recipe().everywhere().recolor("rgb(10.5, 20, 200)").not_at(2, 2),
    Recipe().theme(["rgb(1,2,3)", "hsl(10 60% 50%)", (250, 240, 230)]).theme("nord").theme(["tan"]),
    Recipe().shift_hue(-33.3).add_blackness(-0.125).only_hue(-20, 40),
    Recipe().whiten(1e-7).add_whiteness(-1e-30).blacken(1 / 3),
    Recipe().saturate(12.345678901234567).saturate(-1).saturate(50).saturate(1000.001),
    Recipe().linear().strength(0.2).tint("teal").linear(False).strength(0.7),
    EVERY_STEP,
]


@pytest.mark.parametrize("recipe", RECIPES, ids=range(len(RECIPES)))
def test_the_text_parses_back_and_paints_the_same_as_flags(recipe, binary, photo, tmp_path):
    parsed = Recipe.parse(str(recipe))
    for same in (parsed, eval(repr(parsed)), pickle.loads(pickle.dumps(parsed))):
        assert (same, hash(same), str(same)) == (recipe, hash(recipe), str(recipe))
    flags = shlex.split(str(recipe), comments=True)
    wanted = binary("apply", "--quiet", "--accept-doubtful", photo, *flags, "--format", "ppm", "-o", "-")
    for each in (recipe, parsed):
        each.apply_file(photo, tmp_path / "out.ppm")
        assert (tmp_path / "out.ppm").read_bytes() == wanted


def test_recipes_with_the_same_flags_are_equal():
    recipe = Recipe().recolor((0, 0, 128)).at("30%", "70%").linear(False)
    assert str(recipe) == "--at 30%,70% --recolor navy"
    assert {recipe, RECIPES[0], Recipe.parse("--recolor #000080 --at=30%,70%")} == {recipe}
    assert repr(Recipe.parse("--only-hue 340..20")) == "Recipe().only_hue(340.0, 20.0)"
    assert Recipe.parse("") == Recipe() != recipe
    assert Recipe().whiten(0.1).blacken(0.1) != Recipe().blacken(0.1).whiten(0.1)


def test_steps_that_conflict_still_print(cup):
    recipe = Recipe().product().everywhere()
    assert str(recipe) == "--product --everywhere"
    with pytest.raises(ValueError, match=r"only one of product\(\), everywhere\(\)"):
        recipe.apply(cup())


@pytest.mark.parametrize(
    ("text", "cause"),
    [("tint", "not a step"), ("--tint", "one value"), ("--whiten 15", "15%"), ("--product --at 1,1", "only one of")],
)
def test_bad_text_raises(text, cause):
    with pytest.raises(ValueError, match=cause):
        Recipe.parse(text)
