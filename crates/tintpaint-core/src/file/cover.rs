//! What a request covers in each picture of a file, found once for all its variants.

use std::sync::Arc;

use tintpaint_codecs::codec::Decoding;
use tintpaint_codecs::picture::{Bitmap, Headroom, Picture, Player, Role, admit_canvas};
use tintpaint_scalar::Rgb;
use tintpaint_select::{Edges, Levels};
use tintpaint_simd::{Rect, Threads};

use super::shown::Meaning;
use super::{FileOptions, mask};
use crate::error::Result;
use crate::notes::Notes;
use crate::selection::{Covered, Finder, Patches, Request, room_to_select};
use crate::views::Views;
use crate::{Error, Selection};

pub(super) struct Covers {
    pub(super) request: Request,
    /// One for each picture.
    pub(super) pictures: Vec<Cover>,
    /// That of the first page, and sure only if all are.
    pub(super) selection: Selection,
    /// Those of every page.
    pub(super) notes: Notes,
    /// Its first frame's mask as displayed, if that is to be saved.
    pub(super) to_save: Option<Bitmap>,
    /// For painting along the edges, and for saving the mask a row at a time.
    _room: Headroom,
}

#[derive(Default)]
pub(super) struct Cover {
    /// One for each frame. A mask has its frame's size.
    pub(super) frames: Vec<Covered>,
    /// As stored. `None` if nothing is covered.
    pub(super) typical: Option<Rgb>,
}

impl Covers {
    /// Each page has a selection of its own. The other pictures go by the first page's.
    pub(super) fn find(
        request: &Request,
        pictures: &[Picture],
        given: Option<&Bitmap>,
        options: &FileOptions,
        threads: Threads,
    ) -> Result<Self> {
        let main = main_picture(pictures)?;
        let search = |picture| {
            let meaning = Meaning::of(picture, options.raw_colors);
            Search { picture, given, meaning, max_pixels: options.max_pixels }
        };
        let new_finder =
            |picture: &Picture| Finder::new(request, picture.metadata.orientation(), threads);

        let pages =
            Vec::from_iter((0..pictures.len()).filter(|&at| pictures[at].role == Role::Page));
        let page = |index: usize| {
            (pages.len() > 1).then(|| format!("page {}", pages.partition_point(|&at| at <= index)))
        };
        let mut notes = Notes::default();
        let mut report = |index: usize, found: Result<(Cover, Selection)>| {
            let (cover, selection) =
                found.map_err(|error| page(index).into_iter().fold(error, Error::within))?;
            if let Some((code, words)) = selection.note() {
                notes.add(
                    code,
                    page(index).map_or(words.to_owned(), |page| format!("{page}: {words}")),
                );
            }
            Ok::<_, Error>((cover, selection))
        };

        let (mut finder, mut to_save) = (new_finder(&pictures[main]), None);
        let found = search(&pictures[main]).run(&mut finder, |mask| {
            if options.save_mask.is_some() && to_save.is_none() {
                to_save = Some(pictures[main].metadata.orientation().display(mask.duplicate()?)?);
            }
            Ok(())
        });
        let (cover, mut selection) = report(main, found)?;
        let selected = cover.frames.first().and_then(|first| first.mask.as_ref());
        let other = |(index, picture): (usize, _)| {
            let search = search(picture);
            match (picture.role, selected) {
                _ if index == main => Ok(Cover::default()),
                (Role::Page, _) => {
                    Ok(report(index, search.run(&mut new_finder(picture), |_| Ok(())))?.0)
                }
                // A render pass has other colours than the image, in the same places.
                (Role::Layer, Some(mask)) if mask.size() == picture.size => {
                    search.under(mask, new_finder(picture))
                }
                _ => Ok(search.run(&mut finder.follower(), |_| Ok(()))?.0),
            }
        };
        let mut covers: Vec<Cover> =
            pictures.iter().enumerate().map(other).collect::<Result<_>>()?;
        covers[main] = cover;
        selection.sure = notes.0.is_empty();
        let edges = covers.iter().flat_map(|cover| &cover.frames).flat_map(|own| &own.edges);
        let blend_bytes = edges.map(Edges::most_bytes).max().unwrap_or(0);
        let _room = Headroom::up_to(0, blend_bytes + pictures[main].size.0 * size_of::<Levels>())?;
        Ok(Self { request: request.clone(), pictures: covers, selection, notes, to_save, _room })
    }
}

/// The one that points are meant for. An icon's largest size need not come first.
pub(super) fn main_picture(pictures: &[Picture]) -> Result<usize> {
    let first_page = pictures.iter().position(|picture| picture.role == Role::Page);
    first_page
        .or((!pictures.is_empty()).then_some(0))
        .ok_or_else(|| Error::damaged("it has no image"))
}

struct Search<'a> {
    picture: &'a Picture,
    /// As displayed.
    given: Option<&'a Bitmap>,
    meaning: Meaning,
    max_pixels: u64,
}

/// Whether the frames store so little that a look at the whole canvas for each is out of proportion.
fn is_patchwork(Picture { frames, size, .. }: &Picture) -> bool {
    const MOST_SHOWN_FOR_EACH_STORED: usize = 16;
    let stored: usize = frames.iter().map(|frame| frame.bitmap.width * frame.bitmap.height).sum();
    (size.0 * size.1).saturating_mul(frames.len()) / MOST_SHOWN_FOR_EACH_STORED > stored
}

impl Search<'_> {
    /// Selects in what a viewer shows at each frame. `on_mask` sees the first mask whole.
    fn run(
        &self,
        finder: &mut Finder<'_>,
        mut on_mask: impl FnMut(&Bitmap) -> Result<()>,
    ) -> Result<(Cover, Selection)> {
        let picture = self.picture;
        let fitted = self.given.map(|given| mask::fit(given, picture)).transpose()?.flatten();
        let given = fitted.as_ref().or(self.given).map(Bitmap::as_mask).transpose()?;
        admit_canvas(&picture.frames, picture.size, self.max_pixels)?;
        let (mut player, mut frames) = (Player::new(picture), Vec::new());
        let whole = Rect { x: 0, y: 0, width: picture.size.0, height: picture.size.1 };
        let (is_patchwork, mut since) = (is_patchwork(picture), Patches::default());
        let mut looks = Decoding::new(self.max_pixels);
        for (index, frame) in picture.frames.iter().enumerate() {
            let source = self.meaning.read(player.show(frame)?);
            let (size @ (width, height), timing) = (frame.bitmap.size(), frame.timing);
            let (Covered { mask, edges }, seen) = if is_patchwork && index > 0 {
                let patch = Rect { x: timing.left, y: timing.top, width, height };
                let (covered, seen) = finder.cover_patch(&source, given, patch, &mut since)?;
                looks.admit((seen.width, seen.height), 1)?;
                (covered, seen)
            } else {
                (finder.cover(&source, given)?, whole)
            };
            mask.as_deref().filter(|_| index == 0).into_iter().try_for_each(&mut on_mask)?;
            let corner = (timing.left - seen.x, timing.top - seen.y);
            let patch = |mask: Arc<Bitmap>| {
                if frame.fills(picture.size) {
                    Ok(mask)
                } else {
                    mask::patch_at(&mask, corner, size).map(Arc::new)
                }
            };
            frames.push(Covered {
                mask: mask.map(patch).transpose()?,
                edges: edges.map(|edges| edges.for_patch(corner.0, corner.1)),
            });
        }
        let (typical, selection) = finder.result(|levels| self.meaning.to_srgb(levels));
        Ok((Cover { frames, typical }, selection))
    }

    /// Takes another still's `mask` as it is.
    fn under(&self, mask: &Arc<Bitmap>, mut finder: Finder<'_>) -> Result<Cover> {
        let frames = self.picture.frames.iter().map(|frame| {
            let _room = room_to_select(frame.bitmap.size(), Threads::Calling)?;
            let covered = finder.measure(&self.meaning.read(&frame.bitmap), Some(mask.as_mask()?));
            Ok(Covered { mask: Some(mask.clone()), ..covered })
        });
        let frames = frames.collect::<Result<_>>()?;
        Ok(Cover { frames, typical: finder.result(|_| {}).0 })
    }
}
