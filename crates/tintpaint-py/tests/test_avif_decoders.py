"""A seeded spread of the AVIF that we write, read by libaom and by dav1d."""

import re

import imagecodecs
import numpy as np
import pytest
from heif_files import as_rgba, build, code_points, gap, of_png, parse
from spread import DARKEN, Dice, luma_gap, png, profile, quantized, run, seeds

from tintpaint import Recipe

pytestmark = pytest.mark.filterwarnings("ignore::tintpaint.LossWarning")

# A tile is at most 4096 wide, and a lossless picture has several from 32 blocks of 64x64.
SIZES = [(1, 1), (1, 70), (131, 1), (2, 2), (64, 64), (65, 129), (3, 2100), (4100, 5), (200, 136), (9, 7), (2050, 3)]
SRGB, UNSPECIFIED = (1, 13), (2, 2)
SPACES = [SRGB, UNSPECIFIED, (12, 13), (1, 1), (9, 14), (1, 8), "profile"]
IDENTITY, BT601 = 0, 6


def decoded(path, file):
    """In 8-bit codes, unrounded. Both decoders must give the same pixels."""
    path.write_bytes(file)
    by_aom, by_dav1d = (path.with_name(f"{decoder}.png") for decoder in ("aom", "dav1d"))
    for target in (by_aom, by_dav1d):
        run("avifdec", "-c", target.stem, "-d", "16", "--png-compress", "0", "--ignore-icc", path, target)
    assert by_aom.read_bytes() == by_dav1d.read_bytes()
    return of_png(by_aom.read_bytes())


def stated_space(path):
    """The primaries, the curve, the matrix and the range."""
    report = run("avifdec", "--info", path).decode()
    return re.findall(r"(?:Color Primaries|Transfer Char\.|Matrix Coeffs\.|Range) *: (\w+)", report)


def assert_stream_agrees_with_container(path):
    """ffmpeg goes by the stream, and libavif does if there is no `colr` property."""
    bare = path.with_name("bare.avif")
    bare.write_bytes(build([parse(path.read_bytes())[0].without(b"colr")]))
    assert stated_space(bare) == stated_space(path) != []


def avif(samples, bits, space, matrix, **settings):
    icc = profile(samples.shape[2] < 3) if space == "profile" else None
    primaries, curve = UNSPECIFIED if icc else space
    items = parse(
        imagecodecs.avif_encode(
            samples, bitspersample=bits, speed=10, primaries=primaries, transfer=curve, matrix=matrix, **settings
        )
    )
    labels = [code_points(primaries, curve, matrix), *([(b"colr", b"prof" + icc)] if icc else [])]
    return build([items[0].without(b"colr").having(*labels), *items[1:]])


@pytest.mark.parametrize("seed", seeds(42))
def test_lossless_is_read_exactly(tmp_path, cup, seed):
    dice, space, bits = Dice(seed), SPACES[seed % len(SPACES)], (8, 10, 12)[seed % 3]
    channels, change, white = dice.pick(1, 2, 3, 3, 4, 4), dice.change(), 2**bits - 1
    samples = quantized(dice.levels(cup, dice.size(seed, SIZES), channels), bits)
    source = avif(samples, bits, space, IDENTITY if channels > 2 else BT601, level=100)
    file = change.recipe.apply_bytes(source, raw_colors=True, effort=dice.pick("fast", "normal", "small"))

    actual, expected = decoded(tmp_path / "out.avif", file), change.of(as_rgba(samples, white))
    # Half a code for the one rounding, and a 16-bit code each for the painting and for the PNG.
    assert np.abs(actual - expected).max() / 255 <= 0.5 / white + 2 / 65535
    assert_stream_agrees_with_container(tmp_path / "out.avif")
    if space == "profile" and (channels > 2 or change is DARKEN):
        assert profile(channels < 3) in file


@pytest.mark.parametrize("seed", seeds(44))
def test_lossy_is_read_alike_and_near_its_source(tmp_path, cup, seed):
    dice, space = Dice(seed), SPACES[seed % len(SPACES)]
    channels, change, bits = dice.randint(1, 4), dice.change(), dice.pick(8, 8, 10, 12, 16)
    levels = dice.levels(cup, dice.size(seed, SIZES), channels)
    if bits == 16 or (bits == 8 and dice.pick(True, False)):
        labels = {"icc": profile(channels < 3)} if space == "profile" else {"code_points": space}
        source = png(quantized(levels, bits), **labels)
    else:
        layout = {"pixelformat": dice.pick("yuv420", "yuv422", "yuv444")} if channels > 2 else {}
        source = avif(quantized(levels, bits), bits, space, dice.pick(1, BT601, 9), level=90, **layout)
    options = {"quality": dice.pick(1, 30, 60, 80, 95, 100), "subsampling": dice.pick(420, 422, 444)}
    options |= {"effort": dice.pick("fast", "normal", "small"), "raw_colors": True}
    file = change.recipe.apply_bytes(source, format="avif", **options)

    def ours(file):
        return of_png(Recipe().apply_bytes(file, format="png", raw_colors=True))

    actual, expected = decoded(tmp_path / "out.avif", file), change.of(ours(source))
    assert np.abs(actual - expected)[..., 3].max() <= 0.5 * 255 / 1023
    assert gap(ours(file), actual) < 1
    # libaom's own error at that quality and subsampling is the yardstick.
    rounded = expected[..., :3].round().astype(np.uint8)
    theirs = imagecodecs.avif_encode(
        rounded, min(options["quality"], 95), speed=10, pixelformat=f"yuv{options['subsampling']}"
    )
    theirs = as_rgba(imagecodecs.avif_decode(theirs), 255)
    assert luma_gap(actual, expected) <= 2 * luma_gap(theirs, expected) + 2
    assert gap(actual[..., :3], expected[..., :3]) <= 2 * gap(theirs[..., :3], expected[..., :3]) + 2
    assert_stream_agrees_with_container(tmp_path / "out.avif")
