//! What follows a TGA's pixels, and the pointers within it.

use crate::Notes;
use crate::cursor::Cursor;

const SIGNATURE: &[u8] = b"TRUEVISION-XFILE.\0";
/// The footer starts with the places of the extension area and of the developer directory.
const FOOTER: usize = 8 + SIGNATURE.len();
/// Places in the extension area: three pointers, and what alpha means.
const CORRECTION_TABLE: usize = 482;
const THUMBNAIL: usize = 486;
const ROW_TABLE: usize = 490;
const ALPHA_KIND: usize = 494;
/// The kinds below these say that there is no alpha, or that it means nothing.
pub(super) const STRAIGHT: u8 = 3;
pub(super) const PREMULTIPLIED: u8 = 4;

/// All that follows the pixels: the developer area, the extension area and the footer, if any.
#[derive(Clone, Default)]
pub(super) struct Tail {
    pub(super) bytes: Vec<u8>,
    /// Where it starts in its file, which its pointers count from.
    pub(super) start: usize,
}

impl Tail {
    /// The place in `bytes` that the pointer at `at` leads to.
    fn follow(&self, at: usize) -> Option<usize> {
        let place = Cursor::at(&self.bytes, at).ok()?.little(4).ok()?.checked_sub(self.start)?;
        (place < self.bytes.len()).then_some(place)
    }

    pub(super) fn footer(&self) -> Option<usize> {
        self.bytes.len().checked_sub(FOOTER).filter(|_| self.bytes.ends_with(SIGNATURE))
    }

    fn extension(&self) -> Option<usize> {
        self.follow(self.footer()?).filter(|at| at + ALPHA_KIND < self.bytes.len())
    }

    pub(super) fn alpha_kind(&self) -> Option<u8> {
        Some(self.bytes[self.extension()? + ALPHA_KIND])
    }

    /// Erases the thumbnail, and the pointer to the table of where each row was.
    pub(super) fn forget_pixels(&mut self, pixel_bytes: usize, notes: &mut Notes) {
        let Some(extension) = self.extension() else { return };
        if let Some(at) = self.follow(extension + THUMBNAIL) {
            let sides = self.bytes[at..].iter().take(2).map(|&side| usize::from(side));
            let end = at + 2 + sides.product::<usize>() * pixel_bytes;
            // A stale pointer must not erase the areas that stay.
            let areas = [Some(extension), self.footer()].into_iter().flatten();
            let end = areas.filter(|&area| area + ALPHA_KIND >= at).fold(end, usize::min);
            self.bytes[at..end.max(at)].fill(0);
            notes.dropped_thumbnail();
        }
        self.bytes[extension + THUMBNAIL..extension + ROW_TABLE + 4].fill(0);
    }

    /// The bytes, with their pointers right for a new `start`.
    pub(super) fn moved_to(&self, start: usize) -> Vec<u8> {
        const DEVELOPER_ENTRY: usize = 10;
        if self.bytes.is_empty() && start < FOOTER {
            // Pillow fails on a file that is too short to have a footer, so this gets an empty one.
            return [&[0; FOOTER - SIGNATURE.len()], SIGNATURE].concat();
        }
        let mut pointers = Vec::from_iter(self.footer().into_iter().flat_map(|at| [at, at + 4]));
        let fields = [CORRECTION_TABLE, THUMBNAIL, ROW_TABLE];
        pointers.extend(self.extension().into_iter().flat_map(|at| fields.map(|field| at + field)));
        if let Some(directory) = self.footer().and_then(|at| self.follow(at + 4)) {
            // After a count, each entry has a tag of two bytes, a place and a length.
            let count = Cursor::new(&self.bytes[directory..]).little(2).unwrap_or(0);
            pointers.extend((0..count).map(|entry| directory + 4 + entry * DEVELOPER_ENTRY));
        }
        let mut bytes = self.bytes.clone();
        for (at, place) in pointers.into_iter().filter_map(|at| Some((at, self.follow(at)?))) {
            bytes[at..at + 4].copy_from_slice(&((start + place) as u32).to_le_bytes());
        }
        bytes
    }

    /// Only what says that alpha is premultiplied.
    pub(super) fn stripped(&self) -> Self {
        /// Any place would do until it is moved, but a pointer of 0 means that there is none.
        const START: u8 = 1;
        if self.alpha_kind() != Some(PREMULTIPLIED) {
            return Self::default();
        }
        let mut bytes = vec![0; ALPHA_KIND];
        bytes[..2].copy_from_slice(&(ALPHA_KIND as u16 + 1).to_le_bytes());
        bytes.extend([&[PREMULTIPLIED, START, 0, 0, 0, 0, 0, 0, 0], SIGNATURE].concat());
        Self { bytes, start: START.into() }
    }
}
