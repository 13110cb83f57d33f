//! The boxes of the ISO base media file format (ISO/IEC 14496-12, 4.2), in which AVIF, HEIC and
//! JPEG XL are wrapped, and videos too.

use std::ops::Range;

use crate::cursor::Cursor;
use crate::{Result, Source};

pub(super) type FourCc = [u8; 4];

/// A box by where it lies.
pub(super) struct Placed {
    pub(super) kind: FourCc,
    pub(super) start: usize,
    pub(super) body: Range<usize>,
}

impl Placed {
    /// The box at `start` that begins with `head`. One of no stated length goes on to `end`.
    fn read(head: &[u8], start: usize, end: usize) -> Option<Self> {
        let mut fields = Cursor::new(head);
        let (short_len, kind) = (fields.big(4).ok()?, fields.array().ok()?);
        let len = match short_len {
            0 => end - start,
            1 => usize::try_from(u64::from_be_bytes(fields.array().ok()?)).ok()?,
            len => len,
        };
        let header_len = head.len() - fields.rest.len();
        let body = start + header_len..start.checked_add(len)?;
        (len >= header_len).then_some(Self { kind, start, body })
    }

    pub(super) fn is(&self, kind: &FourCc) -> bool {
        &self.kind == kind
    }

    /// Whether its kind is text, as that of every box at the top level is.
    pub(super) fn is_named(&self) -> bool {
        self.kind.iter().all(|byte| (b' '..=b'~').contains(byte))
    }

    /// For [`Container::extras`](crate::codec::Container::extras).
    pub(super) fn name(&self) -> String {
        format!("{} box", self.kind.trim_ascii_end().escape_ascii())
    }
}

/// The whole boxes that a file starts with. What follows them may be a cut box or anything else.
pub(super) fn top_level(source: &Source) -> Result<Vec<Placed>> {
    const MAX_HEADER: usize = 16;
    let (mut boxes, mut start) = (Vec::new(), 0);
    while let Some(next) = Placed::read(&source.read_up_to(start, MAX_HEADER)?, start, source.len())
        && next.body.end <= source.len()
        && next.is_named()
    {
        start = next.body.end;
        boxes.push(next);
    }
    Ok(boxes)
}

/// The boxes in a part of `bytes`, as far as they are whole.
pub(super) fn placed_in(bytes: &[u8], mut rest: Range<usize>) -> impl Iterator<Item = Placed> {
    std::iter::from_fn(move || {
        let next = Placed::read(bytes.get(rest.clone())?, rest.start, rest.end)?;
        rest.start = next.body.end;
        (next.body.end <= rest.end).then_some(next)
    })
}

/// The kind and the body of each of them.
pub(super) fn children(bytes: &[u8]) -> impl Iterator<Item = (FourCc, &[u8])> {
    placed_in(bytes, 0..bytes.len()).map(|Placed { kind, body, .. }| (kind, &bytes[body]))
}

pub(super) fn child<'a>(bytes: &'a [u8], kind: &FourCc) -> Option<&'a [u8]> {
    children(bytes).find(|(found, _)| found == kind).map(|(_, body)| body)
}

/// A box whose body is `parts`, which come to under 4 GiB.
pub(super) fn wrap(kind: &FourCc, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&(body.len() as u32 + 8).to_be_bytes()[..], kind, &body].concat()
}

/// The TIFF structure in an `Exif` item or box, which starts with the distance to it. Writers get
/// that wrong, so the structure is sought by its signature where it is not there.
pub(super) fn unwrap_exif(block: &[u8]) -> Option<Vec<u8>> {
    let stated = Cursor::new(block).big(4).ok()?.saturating_add(4);
    let is_tiff = |tiff: &&[u8]| tiff.starts_with(b"II*\0") || tiff.starts_with(b"MM\0*");
    let places = [stated].into_iter().chain(0..16);
    places.filter_map(|at| block.get(at..)).find(is_tiff).map(<[u8]>::to_vec)
}
