"""How a file is encoded, and the options that make each peer write the same."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cv2
from PIL import Image, ImageSequence, JpegImagePlugin, TiffImagePlugin

QUALITY = 90
HORIZONTAL_PREDICTOR = 2
# OpenCV gives this value no name.
OPENCV_NO_DITHER = 3


@dataclass(frozen=True)
class Encoding:
    format: str
    progressive: bool = False
    subsampling: str | None = None
    compression: str | None = None
    predictor: int | None = None
    lossy: bool = False
    # In milliseconds, one for each frame of an animation.
    delays: tuple[int, ...] = ()

    @staticmethod
    def of(path: Path) -> "Encoding":
        with Image.open(path) as image:
            if isinstance(image, JpegImagePlugin.JpegImageFile):
                subsampling = {0: "4:4:4", 2: "4:2:0"}.get(JpegImagePlugin.get_sampling(image))
                return Encoding("JPEG", "progressive" in image.info, subsampling, lossy=True)
            if isinstance(image, TiffImagePlugin.TiffImageFile):
                predictor = image.tag_v2.get(TiffImagePlugin.PREDICTOR)
                return Encoding("TIFF", compression=image.info["compression"], predictor=predictor)
            if image.format == "GIF":
                return Encoding("GIF", delays=tuple(frame.info["duration"] for frame in ImageSequence.Iterator(image)))
            return Encoding(str(image.format), lossy=image.format == "WEBP" and _is_lossy_webp(path))

    def for_vips(self) -> dict[str, object]:
        subsample = "on" if self.subsampling == "4:2:0" else "off"
        options: dict[str, dict[str, object]] = {
            "JPEG": {"Q": QUALITY, "interlace": self.progressive, "subsample_mode": subsample},
            "PNG": {},
            "TIFF": {"compression": "lzw", "predictor": "horizontal"},
            "WEBP": {"Q": QUALITY},
            # A tint has at most 256 colours, so a search for a palette and dithering would be wasted.
            "GIF": {"effort": 1, "dither": 0},
        }
        return options[self.format]

    def for_opencv(self) -> list[int]:
        is_halved = self.subsampling == "4:2:0"
        options = {
            "JPEG": {
                cv2.IMWRITE_JPEG_QUALITY: QUALITY,
                cv2.IMWRITE_JPEG_PROGRESSIVE: int(self.progressive),
                cv2.IMWRITE_JPEG_SAMPLING_FACTOR: (
                    cv2.IMWRITE_JPEG_SAMPLING_FACTOR_420 if is_halved else cv2.IMWRITE_JPEG_SAMPLING_FACTOR_444
                ),
            },
            "PNG": {},
            "TIFF": {
                cv2.IMWRITE_TIFF_COMPRESSION: cv2.IMWRITE_TIFF_COMPRESSION_LZW,
                cv2.IMWRITE_TIFF_PREDICTOR: HORIZONTAL_PREDICTOR,
            },
            "WEBP": {cv2.IMWRITE_WEBP_QUALITY: QUALITY},
            # Its default is a fixed palette, which is quicker but too far off to pass the check.
            "GIF": {cv2.IMWRITE_GIF_QUALITY: 2, cv2.IMWRITE_GIF_DITHER: OPENCV_NO_DITHER},
        }
        return [number for pair in options[self.format].items() for number in pair]

    def for_pillow(self) -> dict[str, Any]:
        options: dict[str, dict[str, Any]] = {
            "JPEG": {"quality": QUALITY, "progressive": self.progressive, "subsampling": self.subsampling},
            "PNG": {},
            "TIFF": {"compression": "tiff_lzw", "tiffinfo": {TiffImagePlugin.PREDICTOR: HORIZONTAL_PREDICTOR}},
            "WEBP": {"quality": QUALITY},
            "GIF": {"save_all": True, "optimize": False, "duration": list(self.delays), "loop": 0},
        }
        return options[self.format]

    def for_magick(self) -> list[str]:
        interlace = "JPEG" if self.progressive else "None"
        options = {
            "JPEG": ["-quality", str(QUALITY), "-sampling-factor", str(self.subsampling), "-interlace", interlace],
            "PNG": [],
        }
        return options[self.format]


def _is_lossy_webp(path: Path) -> bool:
    """Pillow does not say, so walk the RIFF chunks to the image."""
    data, at = path.read_bytes(), 12
    while at < len(data) and data[at : at + 4] not in (b"VP8 ", b"VP8L"):
        size = int.from_bytes(data[at + 4 : at + 8], "little")
        at += 8 + size + size % 2
    return data[at : at + 4] == b"VP8 "
