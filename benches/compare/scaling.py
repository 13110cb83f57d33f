"""How time and memory grow with the number of files."""

import time
from pathlib import Path

from PIL import Image

from .checks import TINT, decode, tinted, verify
from .common import APPLY, peak_megabytes, require
from .encoding import Encoding
from .inputs import Photos, copies
from .results import Results, Section

PHOTO_COUNTS, ICON_COUNTS = (10, 100), (2000, 20_000)


def count(photos: Photos, results: Results, scratch: Path) -> None:
    icon = scratch / "icon.png"
    Image.open(photos.pngs[0]).convert("RGBA").resize((32, 32)).save(icon)
    rows = [["Files", "Seconds", "Peak, MB"]]
    for source, counts in ((photos.jpegs[0], PHOTO_COUNTS), (icon, ICON_COUNTS)):
        expected = tinted(decode(source))
        for number in counts:
            folder, out = scratch / f"in-{number}", scratch / f"out-{number}"
            copies([source], number, folder)
            start = time.perf_counter()
            peak = peak_megabytes(scratch, *APPLY, folder, *TINT, "--out-dir", out)
            seconds = time.perf_counter() - start
            outputs = list(out.iterdir())
            distinct = {path.read_bytes() for path in outputs}
            require(len(outputs) == number and len(distinct) == 1, f"the batch of {number}")
            verify(outputs[0], Encoding.of(source), expected, exact=source == icon)
            rows.append([f"{number:,} × {source.name}", f"{seconds:.2f}", f"{peak:.0f}"])
    results.sections.append(Section("Many files", "One run of each. The icon is a 32×32 RGBA PNG.", rows))
