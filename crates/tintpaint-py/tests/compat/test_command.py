"""A script written against the command of the release at commit f9402e9.

It is frozen at that commit and only ever added to: if it fails, mend the command. It uses every
subcommand, flag, exit status and JSON key, and no fixture of the other tests, which are free to
change. Later versions may add JSON keys, reword messages and encode files differently.
"""

import io
import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image, ImageCms

MANIFEST = Path(__file__).resolve().parents[4] / "Cargo.toml"
PROGRAM = os.environ.get("TINTPAINT_BIN")
COMMAND = [os.path.abspath(PROGRAM)] if PROGRAM else ["cargo", "run", "--quiet", "--manifest-path", MANIFEST, "--"]

GREEN, ORANGE = (10, 200, 90), (255, 128, 0)
# GREEN tinted with ORANGE.
TINTED = (200, 100, 0)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in/deep").mkdir(parents=True)
    for name in ("a.png", "in/b.png", "in/deep/c.png"):
        Image.new("RGB", (4, 2), GREEN).save(name)


def run(line, status=0, stdin=b""):
    done = subprocess.run([*COMMAND, *shlex.split(line)], input=stdin, capture_output=True, timeout=600)
    assert done.returncode == status, done.stderr
    return done.stdout


def tint(line, **how):
    return run(f"apply --tint ff8000 {line}", **how)


def records(line, **how):
    return [json.loads(record) for record in tint(f"{line} --json", **how).splitlines()]


def pixel(file, place=(0, 0)):
    with Image.open(file) as image:
        return image.convert("RGB").getpixel(place)


def files(folder):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file())


def assert_has(record, **expected):
    """Types count too, since 4 == 4.0 in Python and not in every reader."""
    assert {key: (type(record[key]), record[key]) for key in expected} == {
        key: (type(value), value) for key, value in expected.items()
    }


@pytest.mark.parametrize("command", ["", "apply", "color", "colour", "lut", "bench", "completions", "man"])
def test_help(command):
    for line in (f"{command} -h", f"{command} --help", f"help {command}"):
        assert b"tintpaint" in run(line)


@pytest.mark.parametrize("flag", ["-V", "--version"])
def test_version(flag):
    name, version = run(flag).split()[:2]
    assert name == b"tintpaint" and version[:1].isdigit()


@pytest.mark.parametrize("shell", ["bash", "elvish", "fish", "powershell", "zsh"])
def test_completions(shell):
    assert b"tint-luma" in run(f"completions {shell}")


def test_man():
    run("man pages")
    assert {"tintpaint.1", "tintpaint-apply.1"} <= set(files("pages"))


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--tint ff8000", TINTED),
        ("--tint=#ff8000", TINTED),
        ("--tint-luma ff8000", (220, 110, 0)),
        ("--replace 0ac85a ff8000", ORANGE),
        ("--replace 0ac85a ff8000 --replace ff8000 0ac85a", ORANGE),
        ("--fill ff8000", ORANGE),
        ("--duotone black ff8000", (131, 66, 0)),
        ("--whiten 0.2", (59, 211, 123)),
        ("--blacken 20%", (8, 160, 72)),
        ("--add-whiteness 20%", (61, 200, 120)),
        ("--add-whiteness -1", (0, 200, 84)),
        ("--add-blackness 0.4", (10, 98, 47)),
        ("--add-blackness -20%", (10, 251, 111)),
        ("--shift-hue 120", (90, 10, 200)),
        ("--shift-hue -240deg", (90, 10, 200)),
        ("--shift-hue 60° --shift-hue 60", (90, 10, 200)),
        ("--fill ff8000 --blacken 20%", (204, 102, 0)),
        ("--blacken 20% --fill ff8000", ORANGE),
        ("--fill white --blacken 50% --linear", (188, 188, 188)),
        ("--tint ff8000 --strength 50%", (105, 150, 45)),
        ("--tint ff8000 --only-hue 120..160 --only-saturation 90%..100% --only-value 0.7..0.9", TINTED),
        ("--tint ff8000 --only-hue -20..20", GREEN),
        ("--tint ff8000 --only-hue 100..140 --feather 0", GREEN),
        ("--tint ff8000 --only-saturation 0..50%", GREEN),
        ("--tint ff8000 --only-value 0..50%", GREEN),
        ("--replace lime red --tolerance 30 --feather 0", (200, 10, 10)),
    ],
)
def test_every_filter_and_setting_in_each_command_that_takes_them(flags, expected):
    # The other pixels are for the settings that spare GREEN, so that each recipe changes something.
    image = Image.new("RGB", (4, 1), GREEN)
    for x, color in enumerate([(100, 0, 0), (200, 150, 150), (0, 200, 0)], 1):
        image.putpixel((x, 0), color)
    image.save("row.png")
    run(f"apply row.png {flags} -o out.png")
    assert pixel("out.png") == expected
    assert json.loads(run(f"color 0ac85a {flags} --json"))["hex"] == "#" + bytes(expected).hex()
    run(f"lut {flags} --size 2 -o out.cube")
    assert "LUT_3D_SIZE 2" in Path("out.cube").read_text().splitlines()


def test_lut():
    run("lut --blacken 50% --output dark.cube")
    lines = Path("dark.cube").read_text().splitlines()
    points = [[float(word) for word in line.split()] for line in lines if line[:1].isdigit()]
    assert "LUT_3D_SIZE 33" in lines and len(points) == 33**3
    assert points[32] == [0.5, 0, 0]


@pytest.mark.parametrize(
    "color",
    [
        "Red",
        "#f00",
        "ff0000",
        "rgb(255,0,0)",
        "hsl(0 100% 50%)",
        "hwb(0 0% 0%)",
        "hsv(0 100% 100%)",
        "oklch(0.62796 0.25768 29.234)",
    ],
)
def test_color_spellings(color):
    assert b"#ff0000" in run(f"color '{color}'")


@pytest.mark.parametrize("command", ["color", "colour"])
def test_color_json(command):
    blue, grey = (json.loads(run(f"{command} {color} --json")) for color in ("3366cc", "333333"))
    assert blue["hex"] == "#3366cc"
    triples = {
        "rgb": [0.2, 0.4, 0.8],
        "hsv": [220, 0.75, 0.8],
        "hsl": [220, 0.6, 0.5],
        "hwb": [220, 0.2, 0.2],
        "triangle": [220.893, 0.571, 0.467],
        "triangle_ntsc": [222.399, 0.479, 0.384],
        "yiq": [0.384, -0.248, 0.082],
    }
    for key, expected in triples.items():
        assert blue[key] == pytest.approx(expected, abs=1e-3), key
        assert (grey[key][0] is None) == (key not in ("rgb", "yiq")), key


def test_color_obeys_the_environment(monkeypatch):
    monkeypatch.setenv("CLICOLOR_FORCE", "1")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert b"\x1b[" in run("color teal")
    monkeypatch.setenv("NO_COLOR", "1")
    assert b"\x1b[" not in run("color teal")


@pytest.mark.parametrize("flag", ["-o", "--output"])
def test_one_output(flag):
    tint(f"a.png {flag} out.bmp")
    assert (pixel("a.png"), pixel("out.bmp")) == (GREEN, TINTED)
    assert pixel(io.BytesIO(tint(f"- {flag} -", stdin=Path("a.png").read_bytes()))) == TINTED


def test_in_place():
    tint("a.png --in-place")
    assert pixel("a.png") == TINTED


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ("in", ["b.png"]),
        ("in -r", ["b.png", "deep/c.png"]),
        ("in --recursive", ["b.png", "deep/c.png"]),
        ("a.png in/deep/c.png", ["a.png", "c.png"]),
        ("in/*.png ?.png", ["a.png", "b.png"]),
        ("--files-from list.txt", ["a.png", "b.png"]),
        ("a.png --files-from -", ["a.png", "b.png", "c.png"]),
        ("a.png --name new/{stem}-2.{ext}", ["new/a-2.png"]),
        ("a.png --format tif", ["a.tif"]),
    ],
)
def test_inputs_and_names(inputs, expected):
    Path("list.txt").write_text("a.png\nin/b.png\n")
    tint(f"{inputs} --out-dir out", stdin=b"in/b.png\0in/deep/c.png\0")
    assert files("out") == expected
    assert {pixel(f"out/{name}") for name in expected} == {TINTED}


def test_outputs_that_exist():
    run("apply a.png --fill ff8000 --out-dir out")
    tint("a.png --out-dir out", status=2)
    [skipped] = records("a.png --out-dir out --skip-existing")
    assert_has(skipped, status="skipped", format=None, error=None)
    assert pixel("out/a.png") == ORANGE
    tint("a.png --out-dir out --overwrite")
    assert pixel("out/a.png") == TINTED


def test_variants():
    Path("list.csv").write_text("Ocean,#003366\n")
    Path("list.gpl").write_text("GIMP Palette\n220 200 150 Sand\n")
    each = "--each navy --each ff8000 --each-from list.csv --each-from list.gpl"
    lines = run(f"apply a.png --fill {{}} {each} --out-dir out --json").splitlines()
    assert {json.loads(line)["variant"] for line in lines} == {"navy", "ff8000", "Ocean", "Sand"}
    assert files("out") == ["a-Ocean.png", "a-Sand.png", "a-ff8000.png", "a-navy.png"]
    assert pixel("out/a-Ocean.png") == (0, 51, 102)
    for field in ("color", "colour"):
        run(f"apply a.png --tint {{}} --each-from - --name {{{field}}}/{{stem}}.bmp --out-dir {field}", stdin=b"red\n")
        assert pixel(f"{field}/red/a.bmp") == (200, 0, 0)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--mask a-mask.png", [TINTED, GREEN]),
        ("--mask {stem}-mask.png", [TINTED, GREEN]),
        ("--mask a-mask.png --invert-mask", [GREEN, TINTED]),
    ],
)
def test_masks(flags, expected):
    Image.frombytes("L", (4, 2), bytes([255, 0] * 4)).save("a-mask.png")
    tint(f"a.png {flags} -o out.png")
    assert [pixel("out.png", (x, 0)) for x in (0, 1)] == expected


@pytest.mark.parametrize(
    ("spelling", "name"),
    [(name, name) for name in ("png", "jpeg", "webp", "gif", "tiff", "bmp", "tga", "qoi", "pnm", "pam", "ico")]
    + [("exr", "exr"), ("hdr", "hdr"), ("jpg", "jpeg"), ("tif", "tiff"), ("ppm", "pnm")],
)
def test_formats(spelling, name):
    [written] = records(f"a.png --format {spelling} --out-dir out")
    assert written["format"] == name
    run(f"apply {shlex.quote(written['output'])} --fill blue -o back.png")
    assert pixel("back.png") == (0, 0, 255)


def test_quality():
    Image.frombytes("L", (32, 32), bytes(n * n % 251 for n in range(1024))).convert("RGB").save("noise.png")
    coarse, fine = (tint(f"noise.png --format jpg --quality {quality} -o -") for quality in ("10", "95%"))
    assert len(coarse) < len(fine)


def test_background():
    Image.frombytes("RGBA", (2, 1), bytes([*GREEN, 0, *GREEN, 255])).save("clear.png")
    for flag, expected in [("", (255, 255, 255)), ("--background blue", (0, 0, 255))]:
        tint(f"clear.png {flag} -o flat.ppm")
        assert [pixel("flat.ppm", (x, 0)) for x in (0, 1)] == [expected, TINTED]


def test_strip():
    exif = Image.Exif()
    exif[0x013B] = "An artist"
    Image.new("RGB", (4, 2), GREEN).save("signed.png", exif=exif)
    assert b"An artist" in tint("signed.png -o -")
    assert b"An artist" not in tint("signed.png --strip -o -")


def test_raw_colors():
    # An sRGB profile with its red and green primaries swapped.
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"????").replace(b"gXYZ", b"rXYZ").replace(b"????", b"gXYZ")
    Image.new("RGB", (4, 2), GREEN).save("profiled.png", icc_profile=swapped)
    for flag, expected in [("", (0, 255, 0)), ("--raw-colors", (255, 0, 0))]:
        run(f"apply profiled.png --fill red {flag} -o out.png")
        assert pixel("out.png") == pytest.approx(expected, abs=3)


def test_indexed():
    tint("a.png --indexed -o out.png")
    with Image.open("out.png") as image:
        assert (image.mode, pixel("out.png")) == ("P", TINTED)


def test_max_pixels():
    tint("a.png --max-pixels 7 -o out.png", status=1)
    for count in ("8", "1_000", "1e3", "1k", "24M", "1G"):
        assert pixel(io.BytesIO(tint(f"a.png --max-pixels {count} -o -"))) == TINTED


@pytest.mark.parametrize(
    "flags", ["--threads 1", "--threads 3", "--backend auto", "--backend scalar", "--backend portable", "-q", "--quiet"]
)
def test_ways_to_run(flags):
    assert tint(f"in -r {flags} --out-dir out") == b""
    assert pixel("out/deep/c.png") == TINTED


def test_back_ends_that_not_every_processor_has():
    timed = {row["backend"] for row in json.loads(run("bench --filter tint --layout rgb8 --pixels 64 --json"))}
    for backend in ("avx2", "avx512"):
        assert backend.encode() in run("completions bash")
        tint(f"a.png --backend {backend} -o {backend}.png", status=0 if backend in timed else 2)
        assert backend not in timed or pixel(f"{backend}.png") == TINTED


def test_dry_run():
    assert b"a.png" in tint("a.png --out-dir out --dry-run")
    [planned] = records("a.png -o out.png --dry-run")
    assert_has(planned, input="a.png", output="out.png", status="planned", format=None, width=None, height=None)
    assert not Path("out").exists() and not Path("out.png").exists()


def test_apply_json():
    Image.new("RGBA", (4, 2), (*GREEN, 128)).save("clear.png")
    [written] = records("clear.png -o out.jpg")
    assert_has(written, input="clear.png", output="out.jpg", variant=None, status="written", error=None)
    assert_has(written, format="jpeg", width=4, height=2)
    assert type(written["notes"]) is list and {type(note) for note in written["notes"]} == {str}

    [failed] = records("missing.png --out-dir out", status=1)
    assert_has(failed, input="missing.png", output=None, status="failed", format=None, width=None, height=None)
    assert (type(failed["error"]), type(failed["notes"])) == (str, list)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_apply_json_for_names_that_are_not_unicode():
    name = os.fsdecode(b"\xff.png")
    os.rename("a.png", name)
    [written] = records(f"{name} --out-dir out")
    assert_has(written, input_bytes=list(b"\xff.png"), output_bytes=list(b"out/\xff.png"))
    assert type(written["input"]) is type(written["output"]) is str


def test_status_1_when_some_file_fails():
    Path("in/cut.png").write_bytes(Path("a.png").read_bytes()[:45])
    tint("in -r --out-dir out", status=1)
    assert files("out") == ["b.png", "deep/c.png"]


@pytest.mark.parametrize(
    "line",
    [
        "apply a.png --tint teal",
        "apply a.png --tint nonsense --out-dir out",
        "apply a.png --whiten 200% --out-dir out",
        "apply a.png in/b.png --tint teal --name same.png --out-dir out",
        "apply empty --tint teal --out-dir out",
        "color nonsense",
        "lut --tint teal --size 1 -o out.cube",
        "bench --filter nonsense",
    ],
)
def test_status_2_for_bad_usage(line):
    Path("empty").mkdir()
    before = files(".")
    run(line, status=2)
    assert files(".") == before


@pytest.mark.skipif(os.name != "posix", reason="needs signals and a named pipe")
def test_status_130_when_interrupted():
    # The command waits for this input's mask, a pipe, so the signal is sure to land mid-run.
    os.mkfifo("a-mask.png")
    Image.new("L", (4, 2), 255).save("white.png")
    line = "apply a.png --tint ff8000 --mask {stem}-mask.png --threads 1 --out-dir out"
    with subprocess.Popen([*COMMAND, *line.split()]) as child:
        while (pipe := open_if_read("a-mask.png")) is None:
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(0.01)
        child.send_signal(signal.SIGINT)
        os.write(pipe, Path("white.png").read_bytes())
        os.close(pipe)
    assert (child.returncode, pixel("out/a.png")) == (130, TINTED)


def open_if_read(pipe):
    try:
        return os.open(pipe, os.O_WRONLY | os.O_NONBLOCK)
    except OSError:
        return None


def test_bench_json():
    rows = json.loads(run("bench --filter tint,whiten --layout rgb8 --pixels 64 --pixels 1k --json"))
    assert {(row["filter"], row["layout"], row["pixels"]) for row in rows} == {
        (name, "rgb8", pixels) for name in ("tint", "whiten") for pixels in (64, 1000)
    }
    assert {"scalar", "portable", "memory"} <= {row["backend"] for row in rows}
    for row in rows:
        assert type(row["pixels"]) is type(row["threads"]) is int and row["threads"] >= 1
        assert type(row["mpx_per_s"]) is float and row["mpx_per_s"] > 0


def test_bench_on_an_image():
    assert b"scalar" in run("bench a.png --filter fill --layout bgra32f")


def test_bench_takes_every_filter_and_layout():
    """Timing them all would take minutes, so it is the image that fails: status 1, where a bad name gives 2."""
    filters = "tint,whiten,blacken,add-whiteness,add-blackness,shift-hue,tint-luma,replace,fill,duotone"
    layouts = [f"--layout {order}8,{order}16,{order}32f" for order in ("rgb", "rgba", "bgr", "bgra")]
    line = f"bench missing.png --filter {filters} --filter masked-chain,linear-tint,all {' '.join(layouts)}"
    run(line, status=1)
    run(f"{line} --layout nonsense", status=2)
