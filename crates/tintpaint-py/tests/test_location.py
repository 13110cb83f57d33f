"""ExifTool writes a place into each format, and then looks for it in what we write."""

import json
import struct
import subprocess

import imagecodecs
import pillow_heif
import pytest
from PIL import Image

from tintpaint import Recipe

PLACE, CREDIT = "Atlantis", "The Cat"
# 48° 51' 30.2405" as EXIF stores its seconds, as XMP spells its minutes, and as a video does.
LATITUDE = 48 + 51 / 60 + 30.2405 / 3600
TRACES = [PLACE.encode(), struct.pack("<I", 60481), struct.pack(">I", 60481), b"51.504008", b"48.8584"]
NAMES = ["XMP:City", "XMP:State", "XMP:Country", "XMP-iptcCore:Location", "XMP:LocationShownCity"]
NAMES += ["IPTC:City", "IPTC:Sub-location", "IPTC:Province-State", "IPTC:ContentLocationName"]
TAGS = [f"-{name}={PLACE}" for name in NAMES]
TAGS += [f"-{group}:GPSLatitude={LATITUDE}" for group in ("EXIF", "XMP-exif", "XMP-drone-dji")]
TAGS += [f"-{name}={CREDIT}" for name in ("EXIF:Artist", "XMP:Credit", "XMP:CreatorCity", "IPTC:By-line")]
WRITTEN = ["jpg", "png", "webp", "tiff", "gif", "avif"]
# The first changes no pixel.
RECIPES = [["--whiten", "0"], ["--tint", "teal"]]


def exiftool(*arguments):
    return subprocess.run(["exiftool", "-q", *arguments], check=True, capture_output=True).stdout


def tags_of(path):
    (tags,) = json.loads(exiftool("-json", "-a", "-G1:3", "-ee", "-u", "-n", path))
    return {name: value for name, value in tags.items() if not name.startswith(("System", "Source"))}


def places_in(path):
    named = [name for name, value in tags_of(path).items() if "GPS" in name or PLACE in str(value)]
    return named + [trace for trace in TRACES if trace in path.read_bytes()]


def located(path, pixels):
    if path.suffix == ".heic":
        pillow_heif.from_pillow(Image.fromarray(pixels)).save(path)
    elif path.suffix == ".jxl":
        path.write_bytes(imagecodecs.jpegxl_encode(pixels, usecontainer=True))
    else:
        Image.fromarray(pixels).save(path)
    exiftool("-overwrite_original", "-m", *TAGS, path)
    assert places_in(path)
    return path


@pytest.mark.parametrize("kind", WRITTEN)
@pytest.mark.parametrize("recipe", RECIPES)
def test_a_file_loses_its_place_and_no_other_tag(binary, cup, tmp_path, kind, recipe):
    source = located(tmp_path / f"in.{kind}", cup(48, 32))
    private, public = tmp_path / f"private.{kind}", tmp_path / f"public.{kind}"
    said = json.loads(binary("apply", source, *recipe, "-o", private, "--json"))
    binary("apply", source, *recipe, "-o", public, "--keep-location")
    assert "location_dropped" in said["note_codes"]
    assert places_in(private) == []
    assert tags_of(private).keys() == tags_of(public).keys() - set(places_in(public))
    assert places_in(public)
    assert Image.open(private).tobytes() == Image.open(public).tobytes()


@pytest.mark.parametrize("kind", [*WRITTEN, "heic", "jxl"])
def test_no_conversion_passes_it_on(binary, cup, tmp_path, kind):
    source = located(tmp_path / f"in.{kind}", cup(48, 32))
    for target in (tmp_path / f"out.{other}" for other in WRITTEN):
        binary("apply", source, "--tint", "teal", "-o", target)
        assert places_in(target) == []
        assert CREDIT in tags_of(target).values()


def test_python_drops_it_unless_told_to_keep_it(cup, tmp_path):
    source, target, teal = located(tmp_path / "in.jpg", cup(48, 32)), tmp_path / "out.jpg", Recipe().tint("teal")
    assert "location_dropped" in teal.apply_file(source, target).note_codes
    assert places_in(target) == []
    teal.apply_file(source, target, keep_location=True)
    assert places_in(target)


def test_what_is_only_copied_along_loses_it(binary, cup, tmp_path):
    source = tmp_path / "in"
    source.mkdir()
    photo, _ = (located(source / f"a.{kind}", cup(48, 32)) for kind in ("jpg", "heic"))
    (source / "a.jpg_original").write_bytes(photo.read_bytes())
    (source / "a.cut.jpg").write_bytes(photo.read_bytes()[:-300])
    exiftool("-o", source / "a.xmp", photo)
    subprocess.run(
        ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc=s=32x32:d=0.2", source / "a.mov"], check=True
    )
    exiftool("-overwrite_original", f"-Keys:GPSCoordinates={LATITUDE}, 2.2945", source / "a.mov")
    for folder, flags in (("private", []), ("public", ["--keep-location"])):
        binary(
            "apply", source, "--tint", "teal", "--copy-rest", "--exclude", "a.*", *flags, "--out-dir", tmp_path / folder
        )
    for path in source.iterdir():
        assert places_in(path)
        assert places_in(tmp_path / "private" / path.name) == []
        assert (tmp_path / "public" / path.name).read_bytes() == path.read_bytes()
    assert Image.open(tmp_path / "private/a.jpg").tobytes() == Image.open(photo).tobytes()
    assert CREDIT in tags_of(tmp_path / "private/a.xmp").values()
    subprocess.run(
        ["ffmpeg", "-v", "error", "-xerror", "-i", tmp_path / "private/a.mov", "-f", "null", "-"], check=True
    )


@pytest.mark.parametrize("recipe", RECIPES)
def test_imagemagicks_text_chunks_lose_it(binary, cup, tmp_path, recipe):
    source, target = tmp_path / "in.png", tmp_path / "out.png"
    subprocess.run(["convert", located(tmp_path / "in.jpg", cup(48, 32)), source], check=True)
    binary("apply", source, *recipe, "-o", target)
    assert places_in(source)
    assert places_in(target) == []
    subprocess.run(["pngcheck", "-q", target], check=True)


@pytest.mark.parametrize("recipe", RECIPES)
def test_a_motion_photos_video_loses_it_and_still_plays(binary, cup, tmp_path, recipe):
    video, source, target = (tmp_path / name for name in ("in.mp4", "in.jpg", "out.jpg"))
    ffmpeg = ["ffmpeg", "-v", "error", "-xerror"]
    subprocess.run([*ffmpeg, "-f", "lavfi", "-i", "testsrc=s=32x32:d=0.2", "-c:v", "mpeg4", video], check=True)
    position = [f"-{group}:GPSCoordinates={LATITUDE}, 2.2945" for group in ("Keys", "UserData", "ItemList")]
    exiftool("-overwrite_original", *position, f"-Keys:LocationName={PLACE}", f"-Keys:Author={CREDIT}", *TAGS, video)
    Image.fromarray(cup(48, 32)).save(source)
    source.write_bytes(source.read_bytes() + video.read_bytes())
    binary("apply", source, *recipe, "-o", target)
    kept = tmp_path / "out.mp4"
    kept.write_bytes(target.read_bytes()[-video.stat().st_size :])
    assert places_in(video)
    assert places_in(kept) == []
    assert exiftool("-s3", "-Keys:Author", kept).decode().strip() == CREDIT
    before, after = (subprocess.check_output([*ffmpeg, "-i", path, "-f", "md5", "-"]) for path in (video, kept))
    assert before == after
