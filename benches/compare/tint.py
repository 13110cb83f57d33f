"""The tint that every tool is given, in the forms that they need."""

import colorsys

PAINT = (0x33, 0x99, 0xFF)
PAINT_HEX = bytes(PAINT).hex()
HUE, SATURATION, _ = colorsys.rgb_to_hsv(*(code / 255 for code in PAINT))
GAINS = [code / max(PAINT) for code in PAINT]
# The painted red, green and blue for each value.
TABLE = bytes(int(value * gain + 0.5) for value in range(256) for gain in GAINS)
