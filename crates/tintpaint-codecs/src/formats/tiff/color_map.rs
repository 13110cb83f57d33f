//! A page's palette: all the reds, then the greens, then the blues.
//!
//! They should have 16 bits, but some programs store 8-bit codes. As in libtiff, a map whose numbers
//! all fit a byte holds such codes. Other programs put the code in the high byte over a zero.

use super::tags::COLOR_MAP;
use crate::metadata::ifd::{Directory, SHORT};
use crate::picture::{Bitmap, Depth, PixelType};
use crate::{Error, Result};

/// From an 8-bit code to the same level in 16 bits.
const WIDEN: u16 = u16::MAX / u8::MAX as u16;

type Entry = [u16; 3];

pub(super) struct ColorMap {
    /// In 16 bits, however well the file fills them.
    stored: Vec<Entry>,
}

fn looks_like_bytes(entries: &[Entry]) -> bool {
    entries.as_flattened().iter().all(|&number| number <= u8::MAX.into())
}

/// The level that an entry stands for, where its low bytes are only padding.
fn meant(entry: Entry) -> Entry {
    let is_padded = entry.iter().all(|number| number.to_le_bytes()[0] == 0);
    if is_padded { entry.map(|number| (number >> 8) * WIDEN) } else { entry }
}

impl ColorMap {
    pub(super) fn of(tags: &Directory) -> Self {
        let numbers = tags.numbers(COLOR_MAP);
        let len = numbers.len() / 3;
        let entry = |index: usize| [0, 1, 2].map(|channel| numbers[channel * len + index] as u16);
        let mut stored = Vec::from_iter((0..len).map(entry));
        if looks_like_bytes(&stored) {
            stored.as_flattened_mut().iter_mut().for_each(|code| *code *= WIDEN);
        }
        Self { stored }
    }

    /// As one row, to be painted.
    pub(super) fn colors(&self) -> Result<Bitmap> {
        let colors = Vec::from_iter(self.stored.iter().copied().map(meant));
        Bitmap::row_of(bytemuck::cast_slice(&colors), PixelType::new(Depth::U16, 3))
    }

    pub(super) fn look_up(&self, indices: &Bitmap) -> Result<Bitmap> {
        let mut bitmap = Bitmap::new(indices.size(), PixelType::RGB8)?;
        for (pixel, &index) in bitmap.bytes.as_chunks_mut().0.iter_mut().zip(indices.bytes.iter()) {
            let entry = self.stored.get(usize::from(index));
            let entry = entry.ok_or_else(|| Error::damaged("its palette is too short"))?;
            *pixel = entry.map(|number| (number >> 8) as u8);
        }
        Ok(bitmap)
    }

    /// Puts the `painted` row of [`colors`](Self::colors) into `tags`, always in 16 bits.
    pub(super) fn store(&self, painted: &Bitmap, tags: &mut Directory) {
        let pairs = self.stored.iter().zip(bytemuck::cast_slice::<u8, Entry>(&painted.bytes));
        // An entry that is not painted keeps its padding.
        let mut entries =
            Vec::from_iter(pairs.map(|(&old, &new)| if new == meant(old) { old } else { new }));
        if looks_like_bytes(&entries) {
            // So dark a map would be shown 257 times too bright. Whole 8-bit steps cannot be.
            for number in entries.as_flattened_mut() {
                *number = (*number + WIDEN / 2) / WIDEN * WIDEN;
            }
        }
        let channel = |channel: usize| entries.iter().map(move |entry| entry[channel].into());
        tags.set_numbers(COLOR_MAP, SHORT, (0..3).flat_map(channel));
    }
}
