"""The tint in Pillow. It imports no other peer, so that it can run alone to have its memory measured."""

from PIL import Image, ImageChops

from .tint import HUE, SATURATION, TABLE


def usual(image: Image.Image) -> Image.Image:
    hue, saturation = (Image.new("L", image.size, round(255 * level)) for level in (HUE, SATURATION))
    return Image.merge("HSV", (hue, saturation, image.convert("HSV").getchannel("V"))).convert("RGB")


def best(image: Image.Image) -> Image.Image:
    if palette := image.getpalette():
        values = map(max, palette[0::3], palette[1::3], palette[2::3])
        painted = image.copy()
        painted.putpalette(b"".join(TABLE[3 * value : 3 * value + 3] for value in values))
        return painted
    red, green, blue, *alpha = image.split()
    value = ImageChops.lighter(ImageChops.lighter(red, green), blue)
    value.putpalette(TABLE)
    painted = value.convert("RGB")
    if alpha:
        painted.putalpha(alpha[0])
    return painted
