"""Errors and notes name options as Python does, and never as the command's flags."""

import re

import pytest

import tintpaint
from tintpaint import Recipe


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda _: Recipe().fill("#ff000080"), "weaken it with strength()"),
        (lambda _: Recipe().add_whiteness(2), "add_whiteness must be"),
        (lambda data: Recipe().replace("gray", "red").apply_bytes(data), "like() and recolor()"),
        (lambda data: Recipe().tint("red").apply_bytes(data, max_pixels=5), "raise max_pixels="),
        (lambda data: Recipe().tint("red").apply_bytes(data, invert_mask=True), "give mask="),
    ],
)
def test_errors(photo, call, words):
    with pytest.raises((ValueError, tintpaint.ImageError), match=re.escape(words)) as caught:
        call(photo.read_bytes())
    assert "--" not in str(caught.value)


def test_notes(photo, tmp_path):
    report = Recipe().tint("red").within(3).apply_file(photo, tmp_path / "out.png", quality=5)
    assert list(report.notes) == ["within() does nothing without swap()", "PNG has no use for quality="]
