//! What a request covers in each picture of a file, found once for all its variants.

use tintpaint_scalar::Rgb;
use tintpaint_simd::Threads;

use super::shown::Meaning;
use super::{FileOptions, mask};
use crate::error::Result;
use crate::picture::{Bitmap, Picture, Player, Role};
use crate::selection::{Covered, Finder, Request};
use crate::{Error, Selection};

pub(super) struct Covers {
    pub(super) request: Request,
    /// One for each picture.
    pub(super) pictures: Vec<Cover>,
    /// That of the first page.
    pub(super) selection: Selection,
    /// Its first frame's mask as displayed, if that is to be saved.
    pub(super) to_save: Option<Bitmap>,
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
        let search =
            |picture| Search { picture, given, meaning: Meaning::of(picture, options.raw_colors) };
        let new_finder =
            |picture: &Picture| Finder::new(request, picture.metadata.orientation(), threads);

        let (mut finder, mut to_save) = (new_finder(&pictures[main]), None);
        let (cover, selection) = search(&pictures[main]).run(&mut finder, |mask| {
            if options.save_mask.is_some() && to_save.is_none() {
                to_save = Some(pictures[main].metadata.orientation().display(mask.duplicate()?)?);
            }
            Ok(())
        })?;
        let selected = cover.frames.first().and_then(|first| first.mask.as_ref());
        let other = |(index, picture): (usize, _)| {
            let search = search(picture);
            let mut finder = match (picture.role, selected) {
                _ if index == main => return Ok(Cover::default()),
                (Role::Page, _) => new_finder(picture),
                // A render pass has other colours than the image, in the same places.
                (Role::Layer, Some(mask)) if mask.size() == picture.size => {
                    return search.under(mask, new_finder(picture));
                }
                _ => finder.follower(),
            };
            Ok(search.run(&mut finder, |_| Ok(()))?.0)
        };
        let mut covers: Vec<Cover> =
            pictures.iter().enumerate().map(other).collect::<Result<_>>()?;
        covers[main] = cover;
        Ok(Self { request: request.clone(), pictures: covers, selection, to_save })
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
}

impl Search<'_> {
    /// Selects in what a viewer shows at each frame. `on_mask` sees each mask whole.
    fn run(
        &self,
        finder: &mut Finder<'_>,
        mut on_mask: impl FnMut(&Bitmap) -> Result<()>,
    ) -> Result<(Cover, Selection)> {
        let picture = self.picture;
        let fitted = self.given.map(|given| mask::fit(given, picture)).transpose()?.flatten();
        let given = fitted.as_ref().or(self.given).map(Bitmap::as_mask).transpose()?;
        let (mut player, mut frames) = (Player::new(picture), Vec::new());
        for frame in &picture.frames {
            let shown = player.show(frame)?;
            let source = self.meaning.read(shown.as_ref().unwrap_or(&frame.bitmap));
            let Covered { mask, edges } = finder.cover(&source, given)?;
            mask.iter().try_for_each(&mut on_mask)?;
            let patch = |mask: Bitmap| {
                if frame.fills(picture.size) { Ok(mask) } else { mask::patch(&mask, frame) }
            };
            frames.push(Covered {
                mask: mask.map(patch).transpose()?,
                edges: edges.map(|edges| edges.for_patch(frame.timing.left, frame.timing.top)),
            });
        }
        let (typical, selection) = finder.result(|levels| self.meaning.to_srgb(levels));
        Ok((Cover { frames, typical }, selection))
    }

    /// Takes another still's `mask` as it is.
    fn under(&self, mask: &Bitmap, mut finder: Finder<'_>) -> Result<Cover> {
        let frames = self.picture.frames.iter().map(|frame| {
            let covered = finder.measure(&self.meaning.read(&frame.bitmap), Some(mask.as_mask()?));
            Ok(Covered { mask: Some(mask.duplicate()?), ..covered })
        });
        let frames = frames.collect::<Result<_>>()?;
        Ok(Cover { frames, typical: finder.result(|_| {}).0 })
    }
}
