"""Every command in the README and the recipes runs as it is written."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from PIL import Image, ImageDraw

ROOT = Path(__file__).resolve().parents[3]


def commands(page):
    for block in re.findall(r"^```sh\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE):
        yield from filter(None, block.replace("\\\n", "").splitlines())


def shirt(color):
    image = Image.new("RGB", (120, 120), "white")
    outline = [(40, 20), (80, 20), (105, 45), (85, 55), (85, 105), (35, 105), (35, 55), (15, 45)]
    ImageDraw.Draw(image).polygon(outline, color)
    return image


@pytest.fixture
def desk(tmp_path):
    """A folder with the files that the manual takes its reader to have."""
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    for folder in ("shirts", "photos/spring", "iphone"):
        (tmp_path / folder).mkdir(parents=True)
    for name in ("shirts/red.jpg", "photos/spring/red.jpg", "hero.png"):
        shirt("#a00000").save(tmp_path / name)
    shirt("green").save(tmp_path / "shirts/green.png")
    striped = shirt("#b82424")
    ImageDraw.Draw(striped).rectangle((35, 70, 85, 85), "#1c2850")
    striped.save(tmp_path / "striped.png")
    subprocess.run(["heif-enc", "-o", "iphone/a.heic", "shirts/green.png"], cwd=tmp_path, check=True)
    subprocess.run(["ffmpeg", "-v", "error", "-i", "hero.png", "in.mp4"], cwd=tmp_path, check=True)
    (tmp_path / "range.csv").write_text("Name,Hex\nOcean,#003366\nMoss,#5b7a3a\n")
    return tmp_path


@pytest.mark.parametrize("page", ["README.md", "docs/recipes.md"])
def test_every_command_runs(page, desk, binary, tmp_path_factory):
    binary("--version")
    programs = tmp_path_factory.mktemp("bin")
    (programs / "tintpaint").symlink_to(
        Path(os.environ.get("TINTPAINT_BIN", ROOT / "target/debug/tintpaint")).resolve()
    )
    (programs / "xdg-open").symlink_to(shutil.which("true"))
    how = {"shell": True, "cwd": desk, "env": {**os.environ, "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}}

    # `just test` runs `cargo test`.
    lines = [line for line in commands(page) if line != "cargo test"]
    assert len(lines) > 5
    for line in lines:
        if line.startswith("cargo install"):
            # `just packages` runs it, as it takes minutes.
            assert (ROOT / line.split()[-1] / "Cargo.toml").is_file()
        elif line.startswith("tintpaint paint"):
            with subprocess.Popen(f"exec {line}", stdout=subprocess.PIPE, **how) as server:
                address = server.stdout.readline()
                server.send_signal(signal.SIGTERM)
            assert address.startswith(b"http://127.0.0.1:"), line
        else:
            # The tests have built the examples, though not for release.
            line = line.replace("cargo run --release", f"cargo run --manifest-path '{ROOT}/Cargo.toml'")
            # Unoptimized, the whole benchmark takes minutes.
            line = line.replace("tintpaint bench", "tintpaint bench --filter tint --pixels 4096")
            before = set(desk.rglob("*"))
            done = subprocess.run(line, capture_output=True, text=True, check=False, **how)
            assert done.returncode == 0, f"{line}\n{done.stderr}"
            assert done.stdout or set(desk.rglob("*")) > before, line
            assert "changed no" not in done.stderr, f"{line}\n{done.stderr}"
