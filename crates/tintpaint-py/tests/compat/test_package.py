"""A program written against the Python package of the release at commit f9402e9.

It is frozen at that commit and only ever added to: if it fails, mend the package. It uses every
public name, argument and attribute, and no fixture of the other tests, which are free to change.
Later versions may reword messages and encode files differently.
"""

import copy
import dataclasses
import io
import pickle
import tomllib
from pathlib import Path

import dask.array
import numpy as np
import pytest
from distributed import Client
from numpy.testing import assert_allclose
from PIL import Image, ImageCms

import tintpaint
import tintpaint.dask
from tintpaint import FileOptions, ImageError, LossWarning, Recipe, Report
from tintpaint.dask import Outcome, apply_tree

GREEN, ORANGE = [10, 200, 90], [255, 128, 0]
# GREEN tinted with ORANGE.
TINTED = [200, 100, 0]
TINT = Recipe().tint("#ff8000")

# As the release wrote them, with protocol 4. Never make them again.
EMPTY_RECIPE = b"\x80\x04\x95\x1d\x00\x00\x00\x00\x00\x00\x00\x8c\ttintpaint\x94\x8c\x06Recipe\x94\x93\x94)R\x94)b."
RECIPE = (
    b"\x80\x04\x95\xf6\x01\x00\x00\x00\x00\x00\x00\x8c\ttintpaint\x94\x8c\x06Recipe\x94\x93\x94)R\x94(\x8c\x04fill"
    b"\x94\x8c\x04teal\x94\x85\x94)\x87\x94\x8c\x07duotone\x94\x8c\x04navy\x94K\xffK\xd0K\xa0\x87\x94\x86\x94)\x87"
    b"\x94\x8c\x04tint\x94\x8c\x07#ff8000\x94\x85\x94)\x87\x94\x8c\ttint_luma\x94K\xc8K7K2\x87\x94\x85\x94)\x87\x94"
    b"\x8c\x07replace\x94\x8c\x06c83732\x94\x8c\x06143caa\x94\x86\x94)\x87\x94\x8c\x06whiten\x94)G?\xb9\x99\x99\x99"
    b"\x99\x99\x9a\x85\x94\x87\x94\x8c\x07blacken\x94)G?\xc9\x99\x99\x99\x99\x99\x9a\x85\x94\x87\x94\x8c\radd_white"
    b"ness\x94)G?\xa9\x99\x99\x99\x99\x99\x9a\x85\x94\x87\x94\x8c\radd_blackness\x94)G\xbf\xb9\x99\x99\x99\x99\x99"
    b"\x9a\x85\x94\x87\x94\x8c\tshift_hue\x94)G@D\x00\x00\x00\x00\x00\x00\x85\x94\x87\x94\x8c\ttolerance\x94)G@4"
    b"\x00\x00\x00\x00\x00\x00\x85\x94\x87\x94\x8c\x07feather\x94)G@$\x00\x00\x00\x00\x00\x00\x85\x94\x87\x94\x8c"
    b"\x08strength\x94)G?\xec\xcc\xcc\xcc\xcc\xcc\xcd\x85\x94\x87\x94\x8c\x08only_hue\x94)G@Y\x00\x00\x00\x00\x00"
    b"\x00G@i\x00\x00\x00\x00\x00\x00\x86\x94\x87\x94\x8c\x0fonly_saturation\x94)G?\xe0\x00\x00\x00\x00\x00\x00G?"
    b"\xf0\x00\x00\x00\x00\x00\x00\x86\x94\x87\x94\x8c\nonly_value\x94)G?\xd0\x00\x00\x00\x00\x00\x00G?\xf0\x00\x00"
    b"\x00\x00\x00\x00\x86\x94\x87\x94\x8c\x06linear\x94)G?\xf0\x00\x00\x00\x00\x00\x00\x85\x94\x87\x94t\x94b."
)
REPORT = (
    b"\x80\x04\x95X\x00\x00\x00\x00\x00\x00\x00\x8c\ttintpaint\x94\x8c\x06Report\x94\x93\x94)\x81\x94}\x94(\x8c\x06"
    b"format\x94\x8c\x03png\x94\x8c\x05width\x94K\x04\x8c\x06height\x94K\x02\x8c\x05notes\x94]\x94\x8c\x06a note"
    b"\x94aub."
)
OUTCOME = (
    b"\x80\x04\x95{\x00\x00\x00\x00\x00\x00\x00\x8c\x0etintpaint.dask\x94\x8c\x07Outcome\x94\x93\x94)\x81\x94}\x94("
    b"\x8c\x05input\x94\x8c\x05a.png\x94\x8c\x06output\x94\x8c\x05b.png\x94\x8c\x06status\x94\x8c\x06failed\x94\x8c"
    b"\x05notes\x94]\x94\x8c\x06a note\x94a\x8c\x05error\x94\x8c\x03why\x94ub."
)
IMAGE_ERROR = (
    b"\x80\x04\x95&\x00\x00\x00\x00\x00\x00\x00\x8c\ttintpaint\x94\x8c\nImageError\x94\x93\x94"
    b"\x8c\x03why\x94\x85\x94R\x94."
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.new("RGB", (4, 2), tuple(GREEN)).save("a.png")
    Image.frombytes("L", (4, 2), bytes([255, 0] * 4)).save("mask.png")


def row(*colors, dtype=np.uint8):
    return np.array([colors], dtype)


def pixels(file):
    """The first two."""
    with Image.open(io.BytesIO(file) if isinstance(file, bytes) else file) as image:
        return np.asarray(image.convert("RGB"))[0, :2].tolist()


def test_names():
    models = {f"{a}_to_{b}" for model in ("hsv", "hwb", "hsl") for a, b in [("rgb", model), (model, "rgb")]}
    others = {"FileOptions", "ImageError", "LossWarning", "Recipe", "Report", "hsv_to_hwb", "hwb_to_hsv"}
    assert models | others <= set(tintpaint.__all__)
    assert {"Outcome", "apply_tree"} <= set(tintpaint.dask.__all__)
    assert tintpaint.__version__.split(".")[0].isdigit()
    assert issubclass(ImageError, ValueError) and issubclass(LossWarning, UserWarning)
    assert Path(tintpaint.__file__).with_name("py.typed").exists()


def test_extras():
    project = tomllib.loads((Path(__file__).resolve().parents[2] / "pyproject.toml").read_text())["project"]
    assert {"pillow", "dask"} <= set(project["optional-dependencies"])


@pytest.mark.parametrize(
    ("before", "method", "arguments", "expected"),
    [
        (Recipe(), "tint", {"color": "#ff8000"}, TINTED),
        (Recipe(), "tint_luma", {"color": ORANGE}, [220, 110, 0]),
        (Recipe(), "replace", {"old": tuple(GREEN), "new": "ff8000"}, ORANGE),
        (Recipe(), "fill", {"color": np.array(ORANGE)}, ORANGE),
        (Recipe(), "duotone", {"dark": "black", "light": ORANGE}, [131, 66, 0]),
        (Recipe(), "whiten", {"amount": 0.2}, [59, 211, 123]),
        (Recipe(), "blacken", {"amount": 0.2}, [8, 160, 72]),
        (Recipe(), "add_whiteness", {"amount": 0.2}, [61, 200, 120]),
        (Recipe(), "add_blackness", {"amount": 0.4}, [10, 98, 47]),
        (Recipe(), "shift_hue", {"degrees": 120}, [90, 10, 200]),
        (Recipe().replace("lime", "red"), "tolerance", {"degrees": 30}, [200, 10, 10]),
        (TINT.only_hue(100, 140), "feather", {"degrees": 0}, GREEN),
        (TINT, "strength", {"amount": 0.5}, [105, 150, 45]),
        (TINT, "only_hue", {"start": 340, "end": 20}, GREEN),
        (TINT, "only_saturation", {"low": 0, "high": 0.5}, GREEN),
        (TINT, "only_value", {"low": 0, "high": 0.5}, GREEN),
        (Recipe().fill("white").blacken(0.5), "linear", {}, [188] * 3),
        (Recipe().fill("white").blacken(0.5), "linear", {"linear": True}, [188] * 3),
        (Recipe().fill("white").blacken(0.5).linear(), "linear", {"linear": False}, [128] * 3),
    ],
)
def test_every_step_by_keyword_and_by_position(before, method, arguments, expected):
    step = getattr(before, method)
    assert step(**arguments) == step(*arguments.values()) != before
    assert step(**arguments).apply(row(GREEN)).tolist() == [[expected]] != before.apply(row(GREEN)).tolist()


def test_a_recipe_is_a_value():
    assert {TINT: 1}[Recipe().tint("#ff8000")] == 1
    assert copy.copy(TINT) == copy.deepcopy(TINT) == pickle.loads(pickle.dumps(TINT)) == TINT
    with pytest.raises(AttributeError):
        TINT.anything = 1
    for bad in (lambda: TINT.whiten(2), lambda: TINT.tint("nonsense"), lambda: TINT.tint((1, 2))):
        with pytest.raises(ValueError):
            bad()


@pytest.mark.parametrize(("dtype", "white"), [(np.uint8, 255), (np.uint16, 65535), (np.float32, 1)])
@pytest.mark.parametrize("shape", [(2, 5, 3), (2, 5, 4), (3, 2, 5, 4)])
def test_arrays(dtype, white, shape):
    image = np.full(shape, [0, white, 0, white][: shape[-1]], dtype)
    result = Recipe().tint("red").apply(image)
    assert (result.shape, result.dtype) == (shape, dtype)
    assert_allclose(result, np.full(shape, [white, 0, 0, white][: shape[-1]]), atol=1e-5)
    assert image[..., 0].max() == 0


def test_greys_and_views():
    assert Recipe().blacken(0.5).apply(row(200)).tolist() == [[100]]
    assert TINT.apply(row(200)).tolist() == TINT.apply(row([200])).tolist() == [[TINTED]]
    assert TINT.apply(row([200, 77])).tolist() == [[[*TINTED, 77]]]
    assert TINT.apply(row(GREEN, ORANGE, ORANGE)[:, ::-2].transpose(1, 0, 2)).tolist() == [[ORANGE], [TINTED]]


def test_keywords_of_apply():
    image, out = row(GREEN), row(ORANGE)
    defaults = {"out": None, "mask": None, "order": "rgb", "premultiplied": False, "threads": None}
    assert TINT.apply(image=image, **defaults).tolist() == [[TINTED]]
    assert TINT.apply(image, out=out, threads=1) is out and out.tolist() == [[TINTED]]
    assert TINT.apply(image, out=image, threads=2) is image and image.tolist() == [[TINTED]]
    for order in ("bgr", "BGR", "bgra"):
        assert TINT.apply(row([90, 200, 10, 77]), order=order).tolist() == [[[0, 100, 200, 77]]]
    assert TINT.apply(row([*GREEN, 77]), order="rgba").tolist() == [[[*TINTED, 77]]]
    assert Recipe().whiten(1).apply(row([10, 20, 30, 100]), premultiplied=True).tolist() == [[[100] * 4]]


@pytest.mark.parametrize(
    "mask",
    [
        row(True, False, dtype=bool),
        row(255, 0),
        row([255], [0]),
        row(65535, 0, dtype=np.uint16),
        row(1, 0, dtype=np.float32),
        row(1, 0, dtype=np.float64),
        Image.fromarray(row(255, 0)),
    ],
)
def test_masks(mask):
    image = row(GREEN, GREEN)
    assert TINT.apply(image, mask=mask).tolist() == [[TINTED, GREEN]]
    assert np.asarray(TINT.apply(Image.fromarray(image), mask=mask, threads=1)).tolist() == [[TINTED, GREEN]]


@pytest.mark.parametrize(
    ("mode", "expected"), [("1", "RGB"), ("L", "RGB"), ("LA", "RGBA"), ("P", "P"), ("RGB", "RGB"), ("RGBA", "RGBA")]
)
def test_pillow_images(mode, expected):
    image = Image.new("RGB", (2, 1), "white").convert(mode)
    image.info["dpi"] = (300, 300)
    result = TINT.apply(image)
    assert (result.mode, result.info["dpi"]) == (expected, (300, 300))
    assert list(result.convert("RGB").getpixel((0, 0))) == ORANGE


def test_errors_of_arrays():
    with pytest.raises(TypeError):
        TINT.apply(row(GREEN, dtype=np.complex64))
    with pytest.raises(ValueError):
        TINT.apply(row(GREEN), out=row(GREEN, GREEN))


@pytest.mark.parametrize(
    ("model", "expected"), [("hsv", [220, 0.75, 0.8]), ("hwb", [220, 0.2, 0.2]), ("hsl", [220, 0.6, 0.5])]
)
def test_models(model, expected):
    forward, back = getattr(tintpaint, f"rgb_to_{model}"), getattr(tintpaint, f"{model}_to_rgb")
    coordinates = forward(row([51, 102, 204]))
    assert coordinates.dtype == back(coordinates).dtype == np.float32
    assert_allclose(coordinates, [[expected]], atol=1e-3)
    assert_allclose(back(coordinates), [[[0.2, 0.4, 0.8]]], atol=1e-5)
    assert back(coordinates, dtype=np.uint8).tolist() == [[[51, 102, 204]]]
    assert np.isnan(forward(row([9, 9, 9]))[0, 0, 0])

    planes, out = np.empty((3, 1, 1), np.float32), row([0, 0, 0, 77])
    assert forward(image=row([204, 102, 51]), out=planes, order="bgr", planar=True, threads=1) is planes
    assert_allclose(planes.ravel(), expected, atol=1e-3)
    assert back(coordinates=planes, dtype=None, out=out, order="bgr", planar=True, threads=1) is out
    assert out.tolist() == [[[204, 102, 51, 77]]]


@pytest.mark.parametrize(
    ("convert", "given", "expected"),
    [(tintpaint.hsv_to_hwb, [0.75, 0.8], [0.2, 0.2]), (tintpaint.hwb_to_hsv, [0.2, 0.2], [0.75, 0.8])],
)
def test_between_models(convert, given, expected):
    source, out = row([220, *given], dtype=np.float32), np.empty((3, 1, 1), np.float32)
    assert_allclose(convert(source), [[[220, *expected]]], atol=1e-3)
    assert convert(coordinates=source.reshape(3, 1, 1), out=out, planar=True, threads=1) is out
    assert_allclose(out.ravel(), [220, *expected], atol=1e-3)


def test_apply_file():
    report = TINT.apply_file("a.png", Path("out.bmp"))
    assert isinstance(report, Report) and isinstance(report.notes, list)
    assert (report.format, report.width, report.height) == ("bmp", 4, 2)
    assert TINT.apply_file(input=Path("a.png"), output="out.png", threads=1).format == "png"
    assert pixels("out.bmp") == pixels("out.png") == [TINTED] * 2


def test_apply_bytes():
    file = Path("a.png").read_bytes()
    for result in [TINT.apply_bytes(bytearray(file)), TINT.apply_bytes(file=memoryview(file), threads=1)]:
        assert type(result) is bytes and pixels(result) == [TINTED] * 2
    Image.new("RGBA", (4, 2), (*GREEN, 128)).save("clear.png")
    with pytest.warns(LossWarning):
        TINT.apply_bytes(Path("clear.png").read_bytes(), format="jpeg")
    assert {type(note) for note in TINT.apply_file("clear.png", "out.jpg").notes} == {str}


def test_errors_of_files():
    with pytest.raises(FileNotFoundError) as missing:
        TINT.apply_file("missing.png", "out.png")
    assert "missing.png" in str(missing.value)
    with pytest.raises(ImageError):
        TINT.apply_bytes(Path("a.png").read_bytes()[:45])
    with pytest.raises(ImageError):
        TINT.apply_file("a.png", "out.png", max_pixels=7)
    with pytest.raises(ValueError):
        TINT.apply_file("a.png", "a.png")
    with pytest.raises(TypeError):
        TINT.apply_file("a.png", "out.png", nonsense=True)


@pytest.fixture(scope="module")
def client():
    place = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with Client(processes=False, n_workers=1, threads_per_worker=1, **place) as local:
        yield local


@pytest.fixture(params=["apply_file", "apply_bytes", "apply_tree"])
def paint(request):
    """Gives the bytes that each of the functions with `FileOptions` writes."""

    def run(name, recipe=TINT, **options):
        if request.param == "apply_bytes":
            return recipe.apply_bytes(Path(name).read_bytes(), **options)
        if request.param == "apply_file":
            output = Path(f"out.{options.get('format') or 'png'}")
            recipe.apply_file(name, output, **options)
            return output.read_bytes()
        Path(f"{name}.d").mkdir(exist_ok=True)
        Path(f"{name}.d/{name}").write_bytes(Path(name).read_bytes())
        [outcome] = apply_tree(request.getfixturevalue("client"), recipe, f"{name}.d", "out", overwrite=True, **options)
        return Path(outcome.output).read_bytes()

    return run


@pytest.mark.filterwarnings("ignore::tintpaint.LossWarning")
def test_file_options(paint):
    nothing = FileOptions(format=None, quality=None, strip=False, raw_colors=False, indexed=False, mask=None)
    assert pixels(paint("a.png", **nothing, invert_mask=False, max_pixels=8)) == [TINTED] * 2
    assert pixels(paint("a.png", mask="mask.png")) == [TINTED, GREEN]
    assert pixels(paint("a.png", mask=Path("mask.png"), invert_mask=True)) == [GREEN, TINTED]
    assert Image.open(io.BytesIO(paint("a.png", indexed=True))).mode == "P"

    Image.fromarray(np.random.default_rng(1).integers(0, 256, (32, 32, 3), dtype=np.uint8)).save("noise.png")
    assert len(paint("noise.png", format="jpeg", quality=10)) < len(paint("noise.png", format="jpg", quality=95))

    Image.fromarray(row([*GREEN, 0], [*GREEN, 255])).save("clear.png")
    for blue in ("blue", (0, 0, 255)):
        assert pixels(paint("clear.png", format="ppm", background=blue)) == [[0, 0, 255], TINTED]

    exif = Image.Exif()
    exif[0x013B] = "An artist"
    Image.fromarray(row(GREEN)).save("signed.png", exif=exif)
    assert b"An artist" in paint("signed.png") and b"An artist" not in paint("signed.png", strip=True)

    # An sRGB profile with its red and green primaries swapped.
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"????").replace(b"gXYZ", b"rXYZ").replace(b"????", b"gXYZ")
    Image.fromarray(row(GREEN)).save("profiled.png", icc_profile=swapped)
    assert_allclose(pixels(paint("profiled.png", Recipe().fill("red"))), [[0, 255, 0]], atol=3)
    assert pixels(paint("profiled.png", Recipe().fill("red"), raw_colors=True)) == [[255, 0, 0]]


def test_the_type_of_file_options():
    keys = {"format", "quality", "background", "strip", "raw_colors", "indexed", "max_pixels", "mask", "invert_mask"}
    assert keys <= FileOptions.__optional_keys__ and not FileOptions.__required_keys__


def test_apply_tree(client):
    Path("in/deep").mkdir(parents=True)
    Path("in/cut.png").write_bytes(Path("a.png").read_bytes()[:45])
    Path("a.png").rename("in/deep/a.png")
    heard = []
    failed, written = outcomes = apply_tree(client, TINT, "in", Path("out"), on_outcome=heard.append)
    assert type(outcomes) is list and sorted(heard, key=lambda outcome: outcome.input) == outcomes
    assert (written.input, written.output) == (str(Path.cwd() / "in/deep/a.png"), str(Path.cwd() / "out/deep/a.png"))
    assert (written.status, written.error, type(written.notes)) == ("written", None, list)
    assert (failed.status, type(failed.error)) == ("failed", str)

    again = {"client": client, "recipe": Recipe().fill(ORANGE), "input": Path("in"), "output": "out"}
    assert apply_tree(**again, overwrite=False, on_outcome=None)[1].status == "skipped"
    assert pixels(written.output) == [TINTED] * 2
    assert apply_tree(**again, overwrite=True)[1].status == "written"
    assert pixels(written.output) == [ORANGE] * 2


def test_blocks_of_a_dask_array():
    image = dask.array.from_array(row(GREEN, GREEN), chunks=(1, 1, 3))
    assert image.map_blocks(TINT.apply, threads=1).compute(scheduler="synchronous").tolist() == [[TINTED] * 2]


@pytest.mark.parametrize(
    ("pickled", "kind", "fields"),
    [
        (REPORT, Report, {"format": "png", "width": 4, "height": 2, "notes": ["a note"]}),
        (
            OUTCOME,
            Outcome,
            {"input": "a.png", "output": "b.png", "status": "failed", "notes": ["a note"], "error": "why"},
        ),
    ],
    ids=["Report", "Outcome"],
)
def test_records_and_their_pickles(pickled, kind, fields):
    record = pickle.loads(pickled)
    assert record == kind(**fields) == kind(*fields.values()) == pickle.loads(pickle.dumps(record))
    assert {name: getattr(record, name) for name in fields} == fields
    assert fields.items() <= dataclasses.asdict(record).items()
    assert kind.__match_args__[: len(fields)] == tuple(fields)
    assert repr(record).startswith(f"{kind.__name__}(") and "a note" in repr(record)
    assert dataclasses.replace(record, notes=[]) != record
    with pytest.raises(AttributeError):
        record.notes = []


def test_defaults_of_an_outcome():
    assert Outcome("a.png", None, "failed") == Outcome("a.png", None, "failed", [], None)


def test_pickled_recipes():
    expected = (
        Recipe()
        .fill("teal")
        .duotone("navy", (255, 208, 160))
        .tint("#ff8000")
        .tint_luma((200, 55, 50))
        .replace("c83732", "143caa")
        .whiten(0.1)
        .blacken(0.2)
        .add_whiteness(0.05)
        .add_blackness(-0.1)
        .shift_hue(40)
        .tolerance(20)
        .feather(10)
        .strength(0.9)
        .only_hue(100, 200)
        .only_saturation(0.5, 1)
        .only_value(0.25, 1)
        .linear()
    )
    recipe = pickle.loads(RECIPE)
    assert recipe == expected and hash(recipe) == hash(expected)
    assert eval(repr(recipe)) == recipe
    assert recipe.apply(row(GREEN, ORANGE)).tolist() == [[[129, 117, 150], ORANGE]]
    assert recipe.whiten(0.5) == expected.whiten(0.5)
    assert pickle.loads(EMPTY_RECIPE).tint("#ff8000") == TINT


def test_a_pickled_error():
    error = pickle.loads(IMAGE_ERROR)
    assert (type(error), error.args) == (ImageError, ("why",))
