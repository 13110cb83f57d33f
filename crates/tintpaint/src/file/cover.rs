//! What a request covers in each picture of a file, found once for all its variants.

use std::sync::Arc;

use tintpaint_codecs::picture::{Bitmap, Picture, Player, Role};
use tintpaint_scalar::Rgb;
use tintpaint_simd::Threads;

use super::shown::Meaning;
use super::{FileOptions, mask};
use crate::error::Result;
use crate::notes::Notes;
use crate::selection::{Covered, Finder, Request};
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

        let is_page = |picture: &&Picture| picture.role == Role::Page;
        let has_pages = pictures.iter().filter(is_page).count() > 1;
        let page = |index: usize| {
            has_pages.then(|| format!("page {}", pictures[..=index].iter().filter(is_page).count()))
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
        Ok(Self { request: request.clone(), pictures: covers, selection, notes, to_save })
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
            mask.as_deref().into_iter().try_for_each(&mut on_mask)?;
            let patch = |mask: Arc<Bitmap>| {
                if frame.fills(picture.size) {
                    Ok(mask)
                } else {
                    mask::patch(&mask, frame).map(Arc::new)
                }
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
    fn under(&self, mask: &Arc<Bitmap>, mut finder: Finder<'_>) -> Result<Cover> {
        let frames = self.picture.frames.iter().map(|frame| {
            let covered = finder.measure(&self.meaning.read(&frame.bitmap), Some(mask.as_mask()?));
            Ok(Covered { mask: Some(mask.clone()), ..covered })
        });
        let frames = frames.collect::<Result<_>>()?;
        Ok(Cover { frames, typical: finder.result(|_| {}).0 })
    }
}
