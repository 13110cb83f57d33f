//! Taking the place where a photo was taken out of its file.
//!
//! This is done to the file's bytes, before they are decoded. So it serves alike a copy, a repainted
//! file and a conversion, and no codec can pass on what it never saw.

use crate::codec::Container;
use crate::edits::Edits;
use crate::formats::location::{Nested, Search, exif, unknown};
use crate::{Error, ErrorKind, Format, Notes, Result, Source, formats, sniff};

const NESTED: Nested = Nested { file: in_embedded, exif: exif::erase, unknown: unknown::erase };

/// A file that had a location.
pub struct Removed {
    /// The same file without it.
    pub file: Source,
    /// What else had to go.
    pub notes: Notes,
}

/// `None` if the file has no location. Plain formats need [`remove_from_trailer`] as well.
pub fn remove(file: &Source, format: Format) -> Result<Option<Removed>> {
    let mut search = Search::new(file.len(), NESTED);
    let edits = formats::location_edits(format, file, &mut search)?;
    finish(file, edits, search)
}

/// For a format in which only decoding shows where the image ends. `container` came from `file`, and
/// loses the location too.
pub fn remove_from_trailer(
    file: &Source,
    container: &mut dyn Container,
) -> Result<Option<Removed>> {
    let (mut search, mut edits) = (Search::new(file.len(), NESTED), Edits::default());
    let trailer = container.trailer_mut();
    if search.run(trailer, unknown::erase) {
        edits.overwrite(file.len() - trailer.len(), trailer.to_vec());
    }
    finish(file, edits, search)
}

/// For a file that no codec reads, such as a video, a sidecar or a damaged photo.
///
/// # Errors
/// It is too large to be held, or its location cannot be edited out.
pub fn remove_from_unknown(file: &Source) -> Result<Option<Removed>> {
    /// A photo's video takes a few megabytes, and a raw file up to about 200.
    const MAX_BYTES: usize = 1 << 30;
    if file.len() > MAX_BYTES {
        let problem = "it is over 1 GiB, which is too large to search";
        return Err(Error::new(ErrorKind::TooLarge, problem));
    }
    let (mut search, mut bytes) = (Search::new(file.len(), NESTED), file.whole()?.into_owned());
    let is_changed = search.run(&mut bytes, unknown::erase);
    let notes = search.finish()?;
    // A video plays without a track of data, but nothing else is known to survive a hole.
    let has_hole = !notes.0.is_empty() && bytes.get(4..8) != Some(b"ftyp");
    if has_hole {
        return Err(Error::new(ErrorKind::Unsupported, "its location cannot be taken out of it"));
    }
    Ok(is_changed.then(|| Removed { file: bytes.into(), notes }))
}

/// The same for a drawing, and for the files inside it.
#[cfg(feature = "svg")]
pub fn remove_from_drawing(drawing: &crate::svg::Drawing) -> Result<Option<Removed>> {
    let mut search = Search::new(drawing.text.len(), NESTED);
    let file = drawing.without_location(&mut search)?;
    let notes = search.finish()?;
    Ok(file.map(|file| Removed { file: file.into(), notes }))
}

fn finish(file: &Source, edits: Edits, search: Search) -> Result<Option<Removed>> {
    let notes = search.finish()?;
    if edits.is_empty() { Ok(None) } else { Ok(Some(Removed { file: file.edited(edits)?, notes })) }
}

/// A file inside another may be one that is never decoded, so a damaged one is searched too.
fn in_embedded(bytes: &[u8], search: &mut Search) -> Option<Vec<u8>> {
    by_format(bytes, search).unwrap_or_else(|_| search.edited(bytes, unknown::erase))
}

fn by_format(bytes: &[u8], search: &mut Search) -> Result<Option<Vec<u8>>> {
    let (format, file) = (sniff::identify(bytes)?, Source::from(bytes.to_vec()));
    #[cfg(feature = "svg")]
    if format == Format::Svg {
        let drawing = crate::svg::Drawing::open(&file)?;
        search.spend(drawing.text.len());
        return drawing.without_location(search);
    }
    let edits = formats::location_edits(format, &file, search)?;
    if edits.is_empty() { Ok(None) } else { Ok(Some(file.edited(edits)?.whole()?.into_owned())) }
}
