"""Every kind of file that we write, opened by programs that share no code with ours."""

import json
import subprocess

import numpy as np
import OpenEXR
import pytest
import tifffile
from PIL import Image, ImageSequence

from tintpaint import Recipe

TINT = Recipe().tint("ff8000")
WIDTH, HEIGHT = 45, 22
FORMATS = ["png", "jpg", "webp", "gif", "tiff", "bmp", "tga", "qoi", "ppm", "pam", "ico", "exr", "hdr"]
NO_ALPHA = ("jpg", "ppm", "hdr")


def art(mode):
    """Flat bands, so that runs meet the ends of rows, above a ramp. Alpha is all or nothing."""
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    level = np.where(y < 12, 60 + 60 * (y // 4), 75 + 4 * x)
    pixels = np.dstack([level // 3, level, level // 2, np.where((x < 40) | (y < 20), 255, 0)]).astype(np.uint8)
    image = Image.fromarray(pixels)
    if mode == "I;16":
        return Image.fromarray((level * 257).astype(np.uint16))
    return image.convert("RGB").quantize(64) if mode == "P" else image.convert(mode, dither=Image.Dither.NONE)


def by_pillow(path):
    image = Image.open(path)
    if image.mode.startswith("I"):
        image = Image.fromarray((np.asarray(image) // 257).astype(np.uint8))
    return np.asarray(image.convert("RGBA"), dtype=float)


def by_imagemagick(path):
    command = ["convert", f"{path}[0]", "-auto-orient", "-colorspace", "sRGB", "-depth", "8", "rgba:-"]
    stored = subprocess.run(command, check=True, capture_output=True).stdout
    return np.frombuffer(stored, np.uint8).reshape(HEIGHT, WIDTH, 4).astype(float)


def read(path):
    """By each reader that knows the format. OpenEXR has its own, as ImageMagick may lack it."""
    if path.suffix == ".exr":
        (channel,) = OpenEXR.File(str(path)).channels().values()
        linear = np.dstack([channel.pixels, np.ones((HEIGHT, WIDTH))])[..., :4].astype(float)
        curved = np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, 12.92 * linear)
        return [255 * curved]
    readers = {".pam": [by_imagemagick], ".hdr": [by_imagemagick], ".qoi": [by_pillow], ".tga": [by_pillow]}
    return [reader(path) for reader in readers.get(path.suffix, [by_pillow, by_imagemagick])]


def assert_shows(path, expected, codes=1.0):
    for actual in read(path):
        assert actual.shape == expected.shape
        assert np.array_equal(actual[..., 3].round(), expected[..., 3])
        gaps = np.abs(actual - expected)[expected[..., 3] > 0]
        assert gaps.mean() < 4 if is_lossy(path) else gaps.max() <= codes


def is_lossy(path):
    return path.suffix == ".jpg" or (path.suffix == ".webp" and b"VP8 " in path.read_bytes())


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "LA", "P", "1", "I;16"])
@pytest.mark.parametrize("adds_color", [True, False])
def test_each_kind_of_pixel_in_each_format(tmp_path, orange, mode, extension, adds_color):
    source, first, second = tmp_path / "in.png", tmp_path / f"first.{extension}", tmp_path / f"second.{extension}"
    art(mode).save(source)
    expected = by_pillow(source)
    if adds_color:
        expected = orange(expected).astype(float)
    if extension in NO_ALPHA:
        expected[expected[..., 3] == 0] = 255
    # Radiance keeps eight bits under one exponent, which is coarse for a pixel's darker channels.
    codes = 3.0 if extension == "hdr" else 1.0
    (TINT if adds_color else Recipe()).apply_file(source, first)
    assert_shows(first, expected, codes)

    # Again through the format's own container. Half of the light is the same change in floats.
    assert "unchanged" not in Recipe().blacken(0.5).linear().apply_file(first, second).note_codes
    linear = np.where(expected > 10, ((expected / 255 + 0.055) / 1.055) ** 2.4, expected / 255 / 12.92) / 2
    darker = 255 * np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, 12.92 * linear)
    assert_shows(second, np.dstack([darker[..., :3], expected[..., 3]]), codes + 1)


SOURCES = [
    ("png", "1", {}),
    ("png", "P", {"transparency": 0}),
    ("png", "RGB", {"transparency": (20, 60, 30)}),
    ("jpg", "RGB", {"progressive": True}),
    ("jpg", "L", {"restart_marker_rows": 1}),
    ("jpg", "CMYK", {}),
    ("webp", "RGBA", {"quality": 90}),
    ("gif", "P", {"interlace": True}),
    ("bmp", "P", {}),
    ("bmp", "1", {}),
    ("pbm", "1", {}),
    ("ico", "RGBA", {"sizes": [(WIDTH, HEIGHT)], "bitmap_format": "bmp"}),
    *[("tga", mode, {"rle": rle, "orientation": up}) for mode in ("RGBA", "L", "P") for rle, up in ((1, -1), (0, 1))],
    *[("tiff", mode, {"compression": "tiff_lzw"}) for mode in ("P", "LA", "CMYK", "YCbCr")],
    *[("tiff", "RGB", {"compression": name}) for name in ("raw", "packbits", "tiff_adobe_deflate")],
    *[("tiff", "1", {"compression": name}) for name in ("tiff_ccitt", "group3", "group4")],
]


@pytest.mark.parametrize(("extension", "mode", "settings"), SOURCES)
@pytest.mark.parametrize("masked", [False, True])
def test_each_coding_comes_back_readable(tmp_path, orange, extension, mode, settings, masked):
    source, target, mask = tmp_path / f"in.{extension}", tmp_path / f"out.{extension}", tmp_path / "mask.png"
    art(mode).save(source, **settings)
    Image.new("L", (WIDTH, HEIGHT), 255).save(mask)
    TINT.apply_file(source, target, mask=mask if masked else None)
    assert_shows(target, orange(by_pillow(source)).astype(float), 2.0 if mode == "YCbCr" else 1.0)


@pytest.mark.parametrize("layout", [[], ["-B", "-r", "5"], ["-8", "-t", "-w", "16", "-l", "16"], ["-f", "lsb2msb"]])
@pytest.mark.parametrize("coding", ["g3:1d", "g3:2d", "g3:2d:fill", "g4", "zstd", "zstd:2", "lzw:2"])
def test_libtiffs_codings_are_read_and_written(tmp_path, orange, coding, layout):
    plain, source, target = (tmp_path / f"{name}.tiff" for name in ("plain", "in", "out"))
    art("1" if coding.startswith("g") else "RGB").save(plain)
    subprocess.run(["tiffcp", "-c", coding, *layout, plain, source], check=True)
    TINT.apply_file(source, target)
    assert_shows(target, orange(by_pillow(plain)).astype(float), 0)


def test_a_writers_litter_between_pages_is_not_taken_for_data(binary, tmp_path):
    page = art("RGB")
    page.save(tmp_path / "pillow.tif", save_all=True, append_images=[page] * 99, compression="tiff_lzw")
    tifffile.imwrite(tmp_path / "tifffile.tif", np.stack([page] * 100), compression="zlib")
    tifffile.imwrite(tmp_path / "plain.tif", np.stack([page] * 100))
    lines = binary("apply", tmp_path, "--tint", "red", "--in-place", "--json").splitlines()
    assert [json.loads(line)["notes"] for line in lines] == [[]] * 3
    assert [Image.open(path).n_frames for path in tmp_path.iterdir()] == [100] * 3


@pytest.mark.parametrize("dtype", ["<u2", ">u2", "<f2", ">f4"])
@pytest.mark.parametrize("settings", [{}, {"compression": "zlib", "predictor": True, "tile": (16, 16)}])
def test_deep_tiff_keeps_its_type(tmp_path, dtype, settings):
    samples = (np.asarray(art("RGB")) * 2.0).astype(dtype)
    tifffile.imwrite(tmp_path / "in.tiff", samples, byteorder=dtype[0], photometric="rgb", **settings)
    Recipe().blacken(0.5).apply_file(tmp_path / "in.tiff", tmp_path / "out.tiff")
    result = tifffile.imread(tmp_path / "out.tiff")
    assert result.dtype.name == samples.dtype.name
    np.testing.assert_allclose(result, samples / 2, rtol=1e-6)


@pytest.mark.parametrize("compression", ["none", "lzw:2", "zip", "packbits"])
@pytest.mark.parametrize("layout", ["-r 7", "-r 9999", "-t -w 48 -l 80", "-t -w 256 -l 256", "-p separate -r 300"])
def test_a_tiff_of_many_bands_in_each_layout(tmp_path, orange, compression, layout):
    pixels = np.random.default_rng(1).integers(0, 256, (701, 101, 3), np.uint8).repeat(5, axis=1)
    tifffile.imwrite(tmp_path / "plain.tiff", pixels)
    subprocess.run(["tiffcp", "-c", compression, *layout.split(), "plain.tiff", "in.tiff"], cwd=tmp_path, check=True)
    TINT.apply_file(tmp_path / "in.tiff", tmp_path / "out.tiff")
    assert np.array_equal(Image.open(tmp_path / "out.tiff"), orange(pixels))


@pytest.mark.parametrize(
    ("extension", "options"),
    [
        ("png", {"indexed": True}),
        ("webp", {"quality": 90}),
        *[(name, {"effort": effort}) for name in ("png", "jpg", "tiff", "webp") for effort in ("fast", "small")],
        *[("jpg", {"subsampling": ratio}) for ratio in (444, "422", "4:2:0")],
    ],
)
def test_each_option_gives_a_readable_file(tmp_path, orange, extension, options):
    art("RGB").save(tmp_path / "in.png")
    TINT.apply_file(tmp_path / "in.png", tmp_path / f"out.{extension}", **options)
    assert_shows(tmp_path / f"out.{extension}", orange(by_pillow(tmp_path / "in.png")).astype(float))


@pytest.mark.parametrize("target", ["gif", "png", "webp", "tiff"])
@pytest.mark.parametrize("source", ["gif", "png", "webp"])
def test_animations_play(tmp_path, orange, source, target):
    frames = [art("RGB") for _ in range(3)]
    for index, frame in enumerate(frames):
        frame.paste((200, 0, 0), (10 * index, 4, 10 * index + 6, 10))
    before, after = tmp_path / f"in.{source}", tmp_path / f"out.{target}"
    frames[0].save(before, save_all=True, append_images=frames[1:], duration=50, lossless=True)
    TINT.apply_file(before, after)
    for frame, shown in zip(frames, ImageSequence.Iterator(Image.open(after)), strict=True):
        assert np.array_equal(shown.convert("RGB"), orange(np.asarray(frame)))
