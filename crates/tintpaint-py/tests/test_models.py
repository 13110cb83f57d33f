import colorsys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tintpaint

PAIRS = [
    (tintpaint.rgb_to_hsv, tintpaint.hsv_to_rgb),
    (tintpaint.rgb_to_hwb, tintpaint.hwb_to_rgb),
    (tintpaint.rgb_to_hsl, tintpaint.hsl_to_rgb),
]


def test_coordinates_match_the_standard_library(noise):
    colors = noise(200, 3)
    hsv = np.array([colorsys.rgb_to_hsv(*color) for color in colors / 255]) * [360, 1, 1]
    hls = np.array([colorsys.rgb_to_hls(*color) for color in colors / 255]) * [360, 1, 1]
    hwb = np.column_stack([hsv[:, 0], colors.min(1) / 255, 1 - colors.max(1) / 255])
    for actual, expected in [
        (tintpaint.rgb_to_hsv(colors), hsv),
        (tintpaint.rgb_to_hsv(colors[:, ::-1], order="bgr"), hsv),
        (tintpaint.rgb_to_hsl(colors), hls[:, [0, 2, 1]]),
        (tintpaint.rgb_to_hwb(colors), hwb),
        (tintpaint.hsv_to_hwb(hsv.astype(np.float32)), hwb),
        (tintpaint.hwb_to_hsv(hwb.astype(np.float32)), hsv),
    ]:
        assert_allclose(actual, expected, atol=1e-4)


@pytest.mark.parametrize(("forward", "back"), PAIRS)
def test_round_trips_are_exact_in_every_arrangement(noise, forward, back):
    image = noise(2, 9, 11, 4)
    planes = forward(image, planar=True)
    assert_array_equal(np.moveaxis(planes, 0, -1), forward(image))
    assert_array_equal(back(planes, planar=True, dtype=np.uint8), image[..., :3])
    out = image * np.array([0, 0, 0, 1], np.uint8)
    back(forward(image[:, ::-1]), out=out[:, ::-1])
    assert_array_equal(out, image)


def test_greys_have_no_hue_and_stay_grey_when_hues_are_edited():
    image = np.array([[1, 0, 0], [0.5, 0.5, 0.5]], np.float32)
    tintpaint.rgb_to_hsv(image, out=image)
    assert np.isnan(image[:, 0]).tolist() == [False, True]
    image[:, 0] -= 120
    assert_allclose(tintpaint.hsv_to_rgb(image), [[0, 0, 1], [0.5, 0.5, 0.5]], atol=1e-6)


def test_mistakes_name_their_cause(noise):
    with pytest.raises(TypeError, match="float32"):
        tintpaint.hsv_to_rgb(noise(4, 3))
    with pytest.raises(TypeError, match="float64"):
        tintpaint.hsv_to_rgb(np.zeros(3, np.float32), dtype=float)
    with pytest.raises(ValueError, match="3 channels first"):
        tintpaint.hsv_to_rgb(np.zeros((4, 3), np.float32), planar=True)
