"""Reading JPEG XL, beside libjxl."""

import io
import subprocess

import imagecodecs
import numpy as np
import pytest
import tifffile
from heif_files import as_rgba, box, gap, of_png
from PIL import Image, ImageSequence

from tintpaint import ImageError, Recipe

pytestmark = pytest.mark.filterwarnings("ignore::tintpaint.LossWarning")


def read(file, **options):
    return of_png(Recipe().apply_bytes(file, format="png", **options))


def by_libjxl(file):
    samples = imagecodecs.jpegxl_decode(file, index=0)
    return as_rgba(samples, np.iinfo(samples.dtype).max)


@pytest.fixture
def cjxl(tmp_path):
    def encode(pixels, name, *flags, **settings):
        Image.fromarray(pixels).save(tmp_path / name, **settings)
        subprocess.run(["cjxl", name, "in.jxl", *flags], cwd=tmp_path, check=True, capture_output=True)
        return (tmp_path / "in.jxl").read_bytes()

    return encode


@pytest.mark.parametrize("lossless", [True, False])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("shape", [(301, 270), (1, 1)])
def test_each_kind_of_pixel(cup, shape, dtype, channels, lossless):
    samples = cup(*shape, channels).astype(dtype) * (np.iinfo(dtype).max // 255)
    file = imagecodecs.jpegxl_encode(samples, lossless=lossless, distance=None if lossless else 1.5, planar=False)
    assert np.abs(read(file) - by_libjxl(file)).max() <= (0 if lossless else 1)
    image = Image.open(io.BytesIO(Recipe().apply_bytes(file)))
    assert image.format == ("PNG" if lossless or channels % 2 == 0 else "JPEG")


def test_a_packed_jpeg_becomes_a_jpeg_with_its_metadata(cup, cjxl, wide_profile):
    exif, xmp = Image.Exif(), b'<x:xmpmeta xmlns:x="adobe:ns:meta/"/>'
    exif[274], exif[315] = 6, "The Cat"
    file = cjxl(cup(), "in.jpg", exif=exif, xmp=xmp, icc_profile=wide_profile, subsampling=0)
    assert gap(read(file), by_libjxl(file)) < 0.6
    image = Image.open(io.BytesIO(Recipe().tint("teal").apply_bytes(file)))
    assert (image.format, image.size, image.getexif()[274]) == ("JPEG", (112, 160), 1)
    assert (image.getexif()[315], image.info["xmp"], image.info["icc_profile"]) == ("The Cat", xmp, wide_profile)


def test_a_lossy_file_is_decoded_into_its_own_profile(cup, cjxl, wide_profile):
    # A pure power curve would magnify the coder's error near black.
    pixels = cup() // 2 + 100
    # Far outside sRGB.
    pixels[:64, :64] = (40, 200, 40)
    file = cjxl(pixels, "in.png", "-d", "0.1", icc_profile=wide_profile)
    image = Image.open(io.BytesIO(Recipe().apply_bytes(file, format="png")))
    assert image.info["icc_profile"] == wide_profile
    assert gap(np.asarray(image, float), pixels) < 1


def test_named_primaries_become_a_profile(cup, cjxl):
    file = cjxl(cup(), "in.ppm", "-x", "color_space=RGB_D65_DCI_Rel_SRG")
    assert gap(read(file), by_libjxl(file)) < 0.6
    filled = Image.open(io.BytesIO(Recipe().fill("red").apply_bytes(file, format="png")))
    assert np.abs(np.subtract(filled.getpixel((0, 0)), (234, 51, 35))).max() <= 1


def test_linear_floats_keep_their_highlights(cup):
    levels = cup().astype(np.float32) / 64
    file = imagecodecs.jpegxl_encode(levels, lossless=True)
    result = tifffile.imread(io.BytesIO(Recipe().blacken(0.5).apply_bytes(file, format="tiff")))
    np.testing.assert_allclose(result, levels / 2, atol=1e-6)


def test_an_animation_becomes_an_animated_png(cup, cjxl, orange):
    frames = [cup(), cup()[::-1], cup()[:, ::-1]]
    others = list(map(Image.fromarray, frames[1:]))
    file = cjxl(frames[0], "in.png", "-d", "0", save_all=True, append_images=others, duration=[30, 70, 200])
    image = Image.open(io.BytesIO(Recipe().tint("ff8000").apply_bytes(file)))
    played = [(np.array(frame.convert("RGB")), frame.info["duration"]) for frame in ImageSequence.Iterator(image)]
    assert ([delay for _, delay in played], image.info["loop"]) == ([30, 70, 200], 0)
    assert np.array_equal([pixels for pixels, _ in played], orange(np.array(frames)))
    with pytest.raises(ImageError, match="3 frames"):
        Recipe().apply_bytes(file, format="jpg")
    with pytest.raises(ImageError, match="over the limit"):
        read(file, max_pixels=3 * 160 * 112 - 1)


@pytest.mark.parametrize("curve", ["PeQ", "HLG"])
def test_hdr_is_refused_by_name(cup, cjxl, curve):
    with pytest.raises(ImageError, match="HDR"):
        read(cjxl(cup(), "in.ppm", "-x", f"color_space=RGB_D65_202_Rel_{curve}"))


def test_each_box_is_kept_or_named(cup, tmp_path):
    xmp = b"<x:xmpmeta/>" + b" " * 999
    added = [box(b"brob", b"xml ", imagecodecs.brotli_encode(xmp)), box(b"jhgm"), box(b"jumb"), box(b"Zany", b"?")]
    (tmp_path / "in.jxl").write_bytes(imagecodecs.jpegxl_encode(cup(), usecontainer=True) + b"".join(added))
    report = Recipe().tint("teal").apply_file(tmp_path / "in.jxl", tmp_path / "out.png")
    assert report.note_codes == ["attachment_dropped", "credentials_dropped", "metadata_dropped"]
    assert "Zany" in report.notes[2]
    assert Image.open(tmp_path / "out.png").info["xmp"] == xmp


def test_public_files(corpus):
    files = [path for folder in (corpus / "formats/other", corpus.parent / "modern") for path in folder.glob("*.jxl")]
    assert files
    for path in files:
        assert gap(read(path.read_bytes()), by_libjxl(path.read_bytes())) < 0.6, path


def test_only_the_first_box_of_a_kind_is_unpacked(cup, tmp_path):
    boxes = [box(b"brob", b"xml ", packed) for packed in (b"\xff", imagecodecs.brotli_encode(b"<second/>"))]
    (tmp_path / "in.jxl").write_bytes(imagecodecs.jpegxl_encode(cup(), usecontainer=True) + b"".join(boxes))
    report = Recipe().tint("teal").apply_file(tmp_path / "in.jxl", tmp_path / "out.png")
    assert report.notes == ["dropped the XMP, which is damaged", "PNG has no place for the xml box"]
