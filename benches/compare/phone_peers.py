"""The peers' side of that race. Each imports only what it needs, so that its memory can be measured alone."""

import os
import sys
from pathlib import Path

from PIL import Image

from . import pillow

CORES = os.cpu_count() or 1


def load(path: Path) -> Image.Image:
    if path.suffix == ".jxl":
        import imagecodecs

        return Image.fromarray(imagecodecs.jpegxl_decode(path.read_bytes(), numthreads=CORES))
    if path.suffix == ".heic":
        import pillow_heif

        pillow_heif.register_heif_opener(decode_threads=CORES)
    return Image.open(path)


def convert(peer: str, quality: int, source: Path, target: Path) -> None:
    if peer == "Pillow":
        pillow.best(load(source)).save(target, quality=quality)
    else:
        from . import vips

        vips.on_file(vips.best, str(source), str(target), {"Q": quality, "subsample_mode": "on"})


if __name__ == "__main__":
    convert(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]), Path(sys.argv[4]))
