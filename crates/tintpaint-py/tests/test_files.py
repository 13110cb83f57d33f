import errno

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image

from tintpaint import ImageError, LossWarning, Recipe, Report

TINT = Recipe().tint("#ff8000")


def test_a_file_gives_the_binarys_bytes(binary, photo, tmp_path):
    report = TINT.apply_file(photo, tmp_path / "out.jpg", quality=70, strip=True, mask=photo, invert_mask=True)
    assert report == Report("jpeg", 600, 400, [], [], None)
    flags = ["--quality", "70", "--strip", "--mask", photo, "--invert-mask", "--format", "jpg"]
    assert (tmp_path / "out.jpg").read_bytes() == binary("apply", photo, "--tint", "ff8000", *flags, "-o", "-")


def test_failures_have_their_own_types(photo, tmp_path):
    out = tmp_path / "out.png"
    with pytest.raises(FileNotFoundError, match=r"missing\.png") as missing:
        TINT.apply_file(tmp_path / "missing.png", out)
    assert (missing.value.errno, missing.value.filename) == (errno.ENOENT, str(tmp_path / "missing.png"))
    with pytest.raises(ImageError, match="truncated"):
        TINT.apply_bytes(photo.read_bytes()[:999])
    with pytest.raises(ImageError, match="over the limit"):
        TINT.apply_file(photo, out, max_pixels=10)
    with pytest.raises(TypeError, match="no option 'qualty'"):
        TINT.apply_file(photo, out, qualty=9)
    with pytest.raises(ValueError, match="between 1 and 100, not 900"):
        TINT.apply_file(photo, out, quality=900)
    assert not out.exists()


def test_what_bytes_lose_is_a_warning(tmp_path):
    Image.new("RGBA", (2, 2), (9, 9, 9, 9)).save(tmp_path / "clear.png")
    with pytest.warns(LossWarning, match="onto #000080"):
        TINT.apply_bytes(bytearray((tmp_path / "clear.png").read_bytes()), format="jpg", background="navy")


@pytest.mark.parametrize(
    ("mode", "result"), [("RGB", "RGB"), ("RGBA", "RGBA"), ("L", "RGB"), ("LA", "RGBA"), ("1", "RGB"), ("P", "P")]
)
def test_pillow_images_come_back_as_images(noise, orange, mode, result):
    image = Image.fromarray(noise(6, 9, 4)).convert(mode)
    image.info["dpi"] = (300, 300)
    before = np.array(image.convert("RGBA"))
    painted = TINT.apply(image)
    assert (painted.mode, painted.info["dpi"]) == (result, (300, 300))
    assert_array_equal(painted.convert("RGBA"), orange(before))
    assert_array_equal(image.convert("RGBA"), before)


def test_pillow_masks_color_keys_and_other_modes():
    keyed = Image.fromarray(np.array([[[200, 0, 0], [0, 200, 0]]], np.uint8))
    keyed.info["transparency"] = (200, 0, 0)
    assert np.asarray(TINT.apply(keyed)).tolist() == [[[200, 100, 0, 0], [200, 100, 0, 255]]]
    masked = Recipe().whiten(1).apply(Image.new("P", (1, 1)), mask=Image.new("L", (1, 1), 51))
    assert masked.getpixel((0, 0)) == (51, 51, 51)
    with pytest.raises(ValueError, match="CMYK"):
        TINT.apply(Image.new("CMYK", (1, 1)))
    deep = Image.fromarray(np.full((1, 1), 30000, np.uint16))
    deep.info["transparency"] = 5
    with pytest.raises(ValueError, match="asarray"):
        TINT.apply(deep)


def test_a_pillow_mask_is_luma_times_alpha():
    white = Image.new("P", (1, 1))
    white.putpalette([255] * 3)
    for mask, level in ((white, 255), (Image.new("RGBA", (1, 1), (0, 255, 0, 51)), 30)):
        assert Recipe().whiten(1).apply(np.zeros((1, 1, 3), np.uint8), mask=mask).tolist() == [[[level] * 3]]


def test_a_span_is_checked_before_a_filter_uses_it():
    with pytest.raises(ValueError, match="tolerance"):
        Recipe().tolerance(-5)
