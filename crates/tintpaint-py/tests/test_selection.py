import json
import pickle
import re

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image

import tintpaint
from tintpaint import ImageError, LossWarning, MainColor, Recipe, SelectedPart, Selection

RED, NAVY, WHITE = (200, 55, 50), (0, 0, 128), (255, 255, 255)
TO_NAVY = Recipe().recolor("navy")


def box(color, left=5):
    pixels = np.full((40, 60, 3), 255, np.uint8)
    pixels[10:30, left : left + 20] = color
    return pixels


def test_arrays_pillow_images_and_files_give_the_commands_result(binary, photo, tmp_path):
    line = binary("apply", photo, "--at", "30%,70%", "--recolor", "navy", "-o", tmp_path / "a.png", "--json")
    expected, recipe = np.asarray(Image.open(tmp_path / "a.png")), TO_NAVY.at("30%,70%")
    report = recipe.apply_file(photo, tmp_path / "b.png", save_mask=tmp_path / "mask.png")
    assert (tmp_path / "b.png").read_bytes() == (tmp_path / "a.png").read_bytes()
    assert vars(report.selection) == pytest.approx(json.loads(line)["selection"], abs=1e-3)

    pixels = np.asarray(Image.open(photo))
    assert_array_equal(recipe.apply(pixels), expected)
    assert_array_equal(recipe.apply(pixels[..., ::-1], order="bgr")[..., ::-1], expected)
    assert_array_equal(recipe.apply(Image.open(photo)), expected)
    selection, mask = recipe.select(Image.open(photo))
    assert selection == report.selection
    assert_array_equal(mask, Image.open(tmp_path / "mask.png"))
    assert_array_equal(TO_NAVY.apply(pixels, mask=mask), expected)


@pytest.mark.parametrize(
    "recipe",
    [TO_NAVY, TO_NAVY.at(10, 20), TO_NAVY.at((10, 20)), TO_NAVY.at("20%", np.int64(20)), TO_NAVY.like(RED).reach(0.3)],
    ids=repr,
)
def test_every_hint_selects_the_box_and_survives_pickle_and_repr(recipe):
    for same in (recipe, pickle.loads(pickle.dumps(recipe)), eval(repr(recipe))):
        assert same == recipe
        assert_array_equal(same.apply(box(RED)), box(NAVY))


def test_not_at_spares_a_part():
    assert_array_equal(Recipe().fill("navy").not_at(0, 0).apply(box(RED)), box(NAVY))


def test_depths_views_greys_and_palettes():
    assert_array_equal(TO_NAVY.apply(box(RED).astype(np.uint16) * 257), box(NAVY).astype(np.uint16) * 257)
    np.testing.assert_allclose(TO_NAVY.apply(box(RED) / np.float32(255)), box(NAVY) / 255, atol=1e-5)
    assert_array_equal(TO_NAVY.at(20, 10).apply(box(RED).transpose(1, 0, 2)), box(NAVY).transpose(1, 0, 2))
    assert_array_equal(TO_NAVY.apply(box(30)[..., 0]), box(NAVY))
    assert_array_equal(Recipe().recolor("gray").apply(box(30)[..., 0]), box(128)[..., 0])
    assert_array_equal(TO_NAVY.apply(Image.fromarray(box(RED)).quantize(2)), box(NAVY))
    pixels = box(RED)
    assert TO_NAVY.apply(pixels, out=pixels) is pixels
    assert_array_equal(pixels, box(NAVY))


def test_each_image_of_a_batch_has_its_own_selection_and_note():
    with pytest.warns(LossWarning, match="image 2: selected nothing") as caught:
        result = TO_NAVY.apply(np.stack([box(RED), box((20, 120, 40), left=30), box(WHITE)]))
    assert [(warning.message.code, warning.filename) for warning in caught] == [("selection_empty", __file__)]
    assert_array_equal(result, [box(NAVY), box(NAVY, left=30), box(WHITE)])


def test_select_paints_nothing_and_takes_one_image():
    selection, mask = Recipe().select(box(RED))
    assert selection == Selection("#c83732", pytest.approx(1 / 6), True)
    assert_array_equal(mask, 255 - box(0)[..., 0])
    assert Recipe().select(np.zeros((0, 4, 3), np.uint8))[0] == Selection(None, 0, False)
    with pytest.raises(ValueError, match="one image at a time"):
        Recipe().select(box(RED)[None])


@pytest.mark.parametrize("point", [(0.5, 0.5), (-1, 2), (3,), ("middle",), ((1, 2, 3),), ("50%", "200%"), (None,)])
def test_a_bad_point_is_refused_at_once(point):
    with pytest.raises(ValueError, match="point"):
        Recipe().at(*point)


def test_parts_are_painted_reported_printed_and_pickled(tmp_path):
    pixels, wanted = box(RED), box(NAVY)
    pixels[10:30, 25:45], wanted[10:30, 25:45] = NAVY, RED
    recipe = Recipe().part("left").like(RED).recolor(NAVY).part("right side").like(NAVY).recolor(RED)
    for same in (recipe, Recipe.parse(str(recipe)), pickle.loads(pickle.dumps(recipe))):
        assert_array_equal(same.apply(pixels), wanted)
    share = pytest.approx(1 / 6)
    parts = (SelectedPart("left", "#c83732", share, True), SelectedPart("right side", "#000080", share, True))
    Image.fromarray(pixels).save(tmp_path / "a.png")
    selection = recipe.apply_file(tmp_path / "a.png", tmp_path / "b.png").selection
    assert pickle.loads(pickle.dumps(selection)).parts == recipe.select(pixels)[0].parts == parts
    assert Recipe().tint("red").part("b").whiten(0.5).apply(pixels[..., 0]).shape == pixels.shape
    for name in ("", RED):
        with pytest.raises(ValueError, match="name"):
            Recipe().part(name)


def test_a_point_outside_the_image_changes_nothing():
    pixels = box(RED)
    with pytest.raises(ImageError, match="60x40"):
        TO_NAVY.at(60, 0).apply(pixels, out=pixels)
    assert_array_equal(pixels, box(RED))


def test_the_palette_of_anything_is_the_commands(binary, photo):
    listed = json.loads(binary("palette", photo, "--json"))
    expected = [MainColor(main["hex"], pytest.approx(main["share"], abs=1e-3), tuple(main["at"])) for main in listed]
    pixels = np.asarray(Image.open(photo))
    for image in (photo, str(photo), photo.read_bytes(), pixels, Image.open(photo)):
        assert tintpaint.palette(image) == expected
    assert tintpaint.palette(pixels[..., ::-1], order="bgr") == expected
    with pytest.raises(OSError, match=re.escape("missing.png")):
        tintpaint.palette("missing.png")


def test_a_box_is_four_coordinates_or_a_list_of_them_or_text():
    fill = Recipe().everywhere().fill("navy")
    boxed = fill.box(1, 0, "75%", 2)
    assert boxed == fill.box([1, 0, "75%", np.int64(2)]) == fill.box("1,0,75%,2")
    assert boxed.apply(np.zeros((3, 4, 3), np.uint8))[..., 2].tolist() == [[0, 128, 128, 0]] * 2 + [[0] * 4]
    for corners in [(1, 2, 3), (0.5, 0, 3, 4), (5,), ()]:
        with pytest.raises(ValueError, match="is not a box"):
            fill.box(*corners)


def test_a_finish_and_an_old_colour_say_how_a_recolor_shades():
    navy = Recipe().everywhere().recolor("navy").old_color("red")
    red_and_grey = np.array([[[255, 0, 0], [40, 40, 40]]], np.uint8)
    assert navy.apply(red_and_grey).tolist() == [[[0, 0, 128], [40, 40, 40]]]
    assert navy.finish("matte").apply(red_and_grey)[0, 1, 0] == 0
    assert str(navy.finish("metal")) == "--everywhere --recolor navy --from red --finish metal"
    with pytest.raises(ValueError, match="is not a finish"):
        navy.finish("shiny")


def test_class_numbers_are_chosen_from_any_array_or_palette():
    labels = np.kron([[0, 1, 17]], np.ones((8, 8), np.int64))
    black, white = np.zeros((8, 24, 3), np.uint8), Recipe().fill("white")
    palette = Image.fromarray(labels.astype(np.uint8))
    palette.putpalette([0, 0, 0] + [128, 0, 0] * 17)
    for mask in [labels, labels.astype(np.uint8), labels.astype(np.float32), palette]:
        assert_array_equal(white.mask_class(17).apply(black, mask=mask)[..., 0], 255 * (labels == 17))
    for mask in [labels.astype(np.uint8), labels.astype(np.uint16), palette]:
        with pytest.raises(ValueError, match=r"0, 1, 17; choose with mask_class\(\)"):
            white.apply(black, mask=mask)
    assert_array_equal(white.apply(black, mask=(labels == 1).astype(np.uint8))[..., 0], 255 * (labels == 1))
    with pytest.raises(ValueError, match="whole numbers"):
        white.mask_class(1).apply(black, mask=labels - 1)


def test_a_rough_mask_is_fitted():
    image, rough = np.full((60, 60, 3), 255, np.uint8), np.zeros((60, 60), bool)
    image[15:45, 15:45], rough[17:43, 17:47] = (200, 30, 30), True
    painted = Recipe().fit_mask().fill("navy").apply(image, mask=rough)
    assert_array_equal(painted, np.where(image == 255, 255, [0, 0, 128]))
