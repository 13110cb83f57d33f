import copy
import io
import multiprocessing
import pickle
import re
import sys
import threading
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from tintpaint import Recipe

TINT = Recipe().tint("#ff8000")


@pytest.mark.parametrize("shape", [(5, 7, 3), (5, 7, 4), (2, 5, 7, 3), (1, 1, 4), (0, 7, 3), (0, 5, 7, 3)])
def test_images_and_batches_are_painted_into_a_new_array(noise, orange, shape):
    image = noise(*shape)
    original = image.copy()
    assert_array_equal(TINT.apply(image), orange(original))
    assert_array_equal(image, original)


def test_each_depth_is_kept():
    assert TINT.apply(np.array([[[4660, 256, 0]]], np.uint16)).tolist() == [[[4660, 2339, 0]]]
    result = TINT.apply(np.array([[[0.5, 2.0, 0.0]]], np.float32))
    assert result.dtype == np.float32
    assert_allclose(result, [[[2, 256 / 255, 0]]], atol=1e-6)


VIEWS = {
    "whole": lambda a: a,
    "cropped": lambda a: a[1:-1, 2:-3],
    "every other row": lambda a: a[::2],
    "every other column": lambda a: a[:, ::2],
    "upside down": lambda a: a[::-1],
    "transposed": lambda a: a.transpose(1, 0, 2),
    "without alpha": lambda a: a[..., :3],
    "reversed channels": lambda a: a[..., 2::-1],
    "a cropped batch": lambda a: a.reshape(2, 5, 40, 4)[:, 1:, 3:],
}


@pytest.mark.parametrize("view", VIEWS.values(), ids=VIEWS)
def test_views_work_as_input_and_in_place_and_touch_nothing_else(noise, orange, view):
    base = noise(10, 40, 4)
    expected = base.copy()
    view(expected)[...] = orange(view(base))
    assert_array_equal(TINT.apply(view(base)), view(expected))
    out = view(base)
    assert TINT.apply(view(base), out=out) is out
    assert_array_equal(base, expected)


def test_broadcast_read_only_and_unaligned_inputs_work(noise, orange):
    repeated = np.broadcast_to(noise(1, 6, 3), (4, 6, 3))
    assert_array_equal(TINT.apply(repeated), orange(repeated))
    unaligned = np.frombuffer(noise(25).tobytes(), np.uint16, offset=1).reshape(2, 2, 3)
    assert_array_equal(TINT.apply(unaligned), orange(unaligned))


def test_one_half_of_an_image_can_go_into_the_other(noise, orange):
    image = noise(4, 10, 3)
    TINT.apply(image[:, :5], out=image[:, 5:])
    assert_array_equal(image[:, 5:], orange(image[:, :5]))


def test_in_place_makes_no_copy(noise):
    image = noise(500, 500, 3)[10:, 10:]
    tracemalloc.start()
    TINT.apply(image, out=image)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < image.nbytes / 100


def test_opencv_order_and_premultiplied_alpha(noise, orange):
    image = noise(3, 4, 3)
    assert_array_equal(TINT.apply(image, order="bgr"), orange(image)[..., ::-1])
    pixel = np.array([[[64, 64, 64, 128]]], np.uint8)
    assert Recipe().whiten(1).apply(pixel, premultiplied=True).tolist() == [[[128] * 4]]


def test_greys_become_rgb_only_when_the_recipe_adds_color():
    grey, with_alpha = np.full((1, 2), 128, np.uint8), np.array([[[128, 77]]], np.uint8)
    assert TINT.apply(grey).tolist() == [[[128, 64, 0]] * 2]
    assert TINT.apply(with_alpha).tolist() == [[[128, 64, 0, 77]]]
    assert Recipe().whiten(1).apply(with_alpha).tolist() == [[[255, 77]]]
    assert Recipe().blacken(0.5).apply(grey, out=grey, mask=np.array([[True, False]])).tolist() == [[64, 128]]


@pytest.mark.parametrize(
    "mask", [np.array([[0, 51, 255]], np.uint8), np.array([[0, 13107, 65535]], np.uint16), np.array([[0, 0.2, 1]])]
)
def test_masks_of_every_type_on_images_and_batches(mask):
    white, black = Recipe().whiten(1), np.zeros((2, 1, 3, 3), np.uint8)
    assert white.apply(black[0], mask=mask)[..., 0].tolist() == [[0, 51, 255]]
    assert white.apply(black, mask=mask)[..., 0].tolist() == [[[0, 51, 255]]] * 2
    assert white.apply(black, mask=np.stack([mask, mask[:, ::-1]]))[1, ..., 0].tolist() == [[255, 51, 0]]


def test_a_mask_may_be_a_channel_of_the_image():
    image = np.array([[[51, 0, 0]]], np.uint8)
    assert Recipe().fill((51, 255, 0)).apply(image, out=image, mask=image[..., 0]).tolist() == [[[51, 51, 0]]]


def test_mistakes_name_their_cause(noise):
    image = noise(4, 4, 3)
    frozen = image.copy()
    frozen.flags.writeable = False
    for call, kind, words in [
        (lambda: TINT.apply(image.astype(float)), TypeError, "dtype float64"),
        (lambda: TINT.apply(image.astype(">u2")), TypeError, "dtype >u2"),
        (lambda: TINT.apply(image.tolist()), TypeError, "not list"),
        (lambda: TINT.apply(noise(3, 8, 8)), ValueError, "channels last"),
        (lambda: TINT.apply(noise(3)), ValueError, "shape"),
        (lambda: TINT.apply(image, out=frozen), ValueError, "read-only"),
        (lambda: TINT.apply(image, out=noise(4, 4, 4)), ValueError, "out has shape"),
        (lambda: TINT.apply(image, out=image.astype(np.uint16)), TypeError, "out has dtype"),
        (lambda: TINT.apply(image[1:], out=image[:-1]), ValueError, "partly overlaps"),
        (lambda: TINT.apply(image, out=image[::-1]), ValueError, "partly overlaps"),
        (lambda: TINT.apply(image, mask=noise(4, 5)), ValueError, "mask has shape"),
        (lambda: TINT.apply(image, order="grb"), ValueError, "order"),
        (lambda: TINT.apply(image, threads=0), ValueError, "threads"),
        (lambda: Recipe().tint("tael"), ValueError, "not a colour"),
        (lambda: Recipe().tint((1.0, 0.5, 0.0)), ValueError, "three integers"),
        (lambda: Recipe().whiten(25), ValueError, "between 0 and 1"),
        (lambda: Recipe().replace("white", "red"), ValueError, "fill"),
    ]:
        with pytest.raises(kind, match=words):
            call()
    assert_array_equal(image, frozen)


@pytest.mark.parametrize(
    ("recipe", "flags"),
    [
        (Recipe().tint((51, 153, 255)).whiten(0.2).blacken(0.1), "--tint 3399ff --whiten .2 --blacken .1"),
        (Recipe().add_whiteness(0.1).add_blackness(-0.1), "--add-whiteness .1 --add-blackness -.1"),
        (Recipe().shift_hue(40).only_hue(10, 25).feather(5), "--shift-hue 40 --only-hue 10..25 --feather 5"),
        (Recipe().replace("brown", "navy").tolerance(8), "--replace brown navy --tolerance 8"),
        (Recipe().tint_luma("teal").only_value(0.2, 0.7), "--tint-luma teal --only-value 0.2..0.7"),
        (Recipe().fill("red").strength(0.3).linear(), "--fill red --strength .3 --linear"),
        (Recipe().duotone("navy", "gold").only_saturation(0.5, 1), "--duotone navy gold --only-saturation .5..1"),
    ],
)
def test_every_method_gives_the_binarys_bytes(binary, photo, recipe, flags):
    expected = binary("apply", photo, *flags.split(), "-o", "-")
    assert recipe.apply_bytes(photo.read_bytes()) == expected
    assert_array_equal(recipe.apply(np.asarray(Image.open(photo))), Image.open(io.BytesIO(expected)))


def test_every_filter_of_the_binary_has_a_method(binary):
    section = binary("apply", "--help").decode().split("Filters (")[1].split("Where the filters land")[0]
    flags = re.findall(r"^ {2,6}--([a-z-]+)", section, re.MULTILINE)
    assert "tint-luma" in flags
    methods = ["old_color" if flag == "from" else flag.replace("-", "_") for flag in flags]
    assert [method for method in methods if not hasattr(Recipe, method)] == []


def test_recipes_are_immutable_values():
    longer = TINT.whiten(0.5)
    assert TINT == Recipe().tint("#ff8000") != longer
    assert eval(repr(longer)) == copy.deepcopy(longer) == longer
    assert len({longer, pickle.loads(pickle.dumps(longer)), pickle.loads(pickle.dumps(Recipe()))}) == 2
    with pytest.raises(AttributeError, match="immutable"):
        TINT._steps = ()


def test_a_pickle_from_the_first_release_loads():
    stored = b"ctintpaint\nRecipe\n(tR((Vtint\n(Vred\nt(tt(Vwhiten\n(t(F0.5\ntttb."
    assert pickle.loads(stored) == Recipe().tint("red").whiten(0.5)


def test_the_gil_is_released(noise):
    image, started, order = noise(2000, 2000, 3), threading.Event(), []
    other = threading.Thread(target=lambda: (started.wait(), order.append("other thread")))
    interval = sys.getswitchinterval()
    # With no forced switches, the other thread can run only while this one lets go.
    sys.setswitchinterval(1000)
    try:
        other.start()
        started.set()
        for _ in range(500):
            if not order:
                TINT.apply(image, out=image, threads=1)
        order.append("this thread")
    finally:
        sys.setswitchinterval(interval)
    other.join()
    assert order == ["other thread", "this thread"]


def _paint_in_child(image):
    return int(TINT.apply(image, threads=2)[..., 1].sum() + TINT.apply(image)[..., 1].sum())


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_forked_workers_can_use_threads_after_the_parent_has(noise):
    image = noise(2100, 2100, 3)
    expected = _paint_in_child(image)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(_paint_in_child, [image] * 2).get(timeout=120) == [expected] * 2
