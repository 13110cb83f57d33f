//! The selection in each picture of a file, made once for all its variants.

use std::sync::Arc;

use tintpaint_codecs::codec::Decoding;
use tintpaint_codecs::picture::{Bitmap, Frame, Headroom, Picture, Player, Role};
use tintpaint_select::{Edges, Levels};
use tintpaint_simd::{Mask, Rect, Threads};

use super::interpretation::Interpretation;
use super::{FileOptions, mask};
use crate::pipeline::{Matte, Patches, Request, Selector, Views};
use crate::{Message, Notes, Recipe, Result, Selection, message};
use tintpaint_codecs::error::no_image;

/// What one recipe selects in a file.
pub(super) struct FileSelection {
    pub(super) requests: Vec<Request>,
    /// One for each picture.
    pub(super) pictures: Vec<PictureSelection>,
    /// That of the first page, and sure only if all are.
    pub(super) selection: Selection,
    /// Those of every page.
    pub(super) notes: Notes,
    /// The first page's first mask as displayed, if that is to be saved.
    pub(super) to_save: Option<Bitmap>,
    /// For painting along the edges, and for saving the mask a row at a time.
    _room: Headroom,
}

pub struct PictureSelection {
    pub selection: Selection,
    /// One for each frame. A mask has its frame's size.
    pub(super) mattes: Vec<Matte>,
    /// The first frame's, as large as the picture, if it is to be saved.
    first_mask: Option<Arc<Bitmap>>,
}

impl FileSelection {
    /// Those that the colours of `recipe` add, in the first picture that has any.
    pub(super) fn doubts_for(&self, recipe: &Recipe) -> Vec<(usize, Message)> {
        let mut each = self.pictures.iter().map(|own| recipe.doubts_of(&own.selection));
        each.find(|doubts| !doubts.is_empty()).unwrap_or_default()
    }

    /// Each page has a selection of its own. The other pictures go by the first page's. A `given` mask
    /// is as displayed.
    pub(super) fn new(
        requests: &[Request],
        pictures: &[Picture],
        given: Option<&Bitmap>,
        options: &FileOptions,
        in_batch: bool,
        threads: Threads,
    ) -> Result<Self> {
        let orientation = |index: usize| pictures[index].metadata.orientation();
        let selector_for = |index| {
            Selector::new(requests, orientation(index), threads).with_shared_points(in_batch)
        };
        let select_under = |index: usize, selector: &mut Selector<'_>, mask: Option<&Bitmap>| {
            let picture = &pictures[index];
            let interpretation = Interpretation::of(picture, options.raw_colors);
            let mask = mask.map(Bitmap::as_mask).transpose()?;
            PictureSelection::new(picture, usize::MAX, &interpretation, selector, mask, options)
        };
        let select = |index: usize, selector: &mut Selector<'_>| {
            let fitted = given.map(|given| mask::fit(given, &pictures[index])).transpose()?;
            select_under(index, selector, fitted.flatten().as_ref().or(given))
        };
        let mut pages = Pages::of(pictures);

        let main = main_picture(pictures)?;
        let mut selector = selector_for(main);
        let first = pages.report(main, select(main, &mut selector))?;
        let mut selections = Vec::new();
        for (index, picture) in pictures.iter().enumerate().filter(|&(index, _)| index != main) {
            let matte = first.mattes.first();
            let selected = matte.and_then(|matte| matte.mask.as_ref());
            selections.push(match (picture.role, selected) {
                (Role::Page, _) => {
                    let mut own = selector_for(index);
                    pages.report(index, select(index, &mut own))?
                }
                // A render pass has other colours than the image, in the same places.
                (Role::Layer, Some(mask)) if mask.size() == picture.size => {
                    select_under(index, &mut selector.for_copy(matte), None)?
                }
                _ => select(index, &mut selector.for_copy(None))?,
            });
        }

        let display = |mask: &Bitmap| orientation(main).display(mask.duplicate()?);
        let to_save = first.first_mask.as_deref().map(display).transpose()?;
        let mut selection = first.selection.clone();
        selection.sure = pages.notes.0.is_empty();
        selections.insert(main, first);
        for &page in &pages.indices {
            let parts = selection.parts.iter_mut().zip(&selections[page].selection.parts);
            parts.for_each(|(part, on_page)| part.sure &= on_page.sure);
        }
        let edges = selections.iter().flat_map(|own| &own.mattes).flat_map(|matte| &matte.edges);
        let blend_bytes = edges.map(Edges::max_bytes).max().unwrap_or(0);
        let _room = Headroom::up_to(0, blend_bytes + pictures[main].size.0 * size_of::<Levels>())?;
        let (requests, notes) = (requests.to_vec(), pages.notes);
        Ok(Self { requests, pictures: selections, selection, notes, to_save, _room })
    }
}

/// Gathers the notes of a file's pages, and numbers them if there are several.
struct Pages {
    /// Their places among the pictures.
    indices: Vec<usize>,
    notes: Notes,
}

impl Pages {
    fn of(pictures: &[Picture]) -> Self {
        let indices = (0..pictures.len()).filter(|&index| pictures[index].role == Role::Page);
        Self { indices: indices.collect(), notes: Notes::default() }
    }

    fn report(
        &mut self,
        index: usize,
        found: Result<PictureSelection>,
    ) -> Result<PictureSelection> {
        if self.indices.len() < 2 {
            return found.inspect(|found| self.notes.extend(found.selection.as_ref()));
        }
        let page = format!("page {}", self.indices.partition_point(|&at| at <= index));
        let found = found.map_err(|error| error.within(&page))?;
        for note in &found.selection.as_ref().0 {
            self.notes.add(note.code, message!("{}: {}", &page, note.message.clone()));
        }
        Ok(found)
    }
}

/// The one that points are meant for. An icon's largest size need not come first.
pub(super) fn main_picture(pictures: &[Picture]) -> Result<usize> {
    let first_page = pictures.iter().position(|picture| picture.role == Role::Page);
    first_page.or((!pictures.is_empty()).then_some(0)).ok_or_else(no_image)
}

/// Whether the frames store so little that a look at the whole canvas for each is out of proportion.
fn is_patchwork(frames: &[Frame], size: (usize, usize)) -> bool {
    const MAX_SHOWN_FOR_EACH_STORED: usize = 16;
    let stored: usize = frames.iter().map(|frame| frame.bitmap.width * frame.bitmap.height).sum();
    (size.0 * size.1).saturating_mul(frames.len()) / MAX_SHOWN_FOR_EACH_STORED > stored
}

impl PictureSelection {
    /// Selects in what a viewer shows at each of the first `max_frames`. A `given` mask is as stored.
    pub fn new(
        picture: &Picture,
        max_frames: usize,
        interpretation: &Interpretation,
        selector: &mut Selector<'_>,
        given: Option<Mask<'_>>,
        options: &FileOptions,
    ) -> Result<Self> {
        selector.inverts_classes = options.invert_mask;
        let frames = picture.content.frames();
        let mut player = Player::new(frames, picture.size, options.max_pixels)?;
        let (mut mattes, mut first_mask) = (Vec::new(), None);
        let whole = Rect { x: 0, y: 0, width: picture.size.0, height: picture.size.1 };
        let (is_patchwork, mut since) = (is_patchwork(frames, picture.size), Patches::default());
        let mut looks = Decoding::new(options.max_pixels);
        for (index, frame) in frames.iter().take(max_frames).enumerate() {
            let source = interpretation.read(player.show(frame)?);
            let (size @ (width, height), timing) = (frame.bitmap.size(), frame.timing);
            let (Matte { mut mask, edges, mut layers }, seen) = if is_patchwork && index > 0 {
                let patch = Rect { x: timing.left, y: timing.top, width, height };
                let (matte, seen) = selector.run_patch(&source, given, patch, &mut since)?;
                looks.admit((seen.width, seen.height), 1)?;
                (matte, seen)
            } else {
                (selector.run(&source, given)?, whole)
            };
            if index == 0 && options.save_mask.is_some() {
                first_mask.clone_from(&mask);
            }
            let corner = (timing.left - seen.x, timing.top - seen.y);
            let masks = mask.iter_mut().chain(layers.iter_mut().map(|layer| &mut layer.mask));
            for mask in masks.filter(|_| !frame.fills(picture.size)) {
                *mask = Arc::new(mask::patch(mask, corner, size)?);
            }
            let edges = edges.map(|edges| edges.for_patch(corner.0, corner.1));
            mattes.push(Matte { mask, edges, layers });
        }
        let selection = selector.finish(|levels| interpretation.to_srgb(levels));
        Ok(Self { selection, mattes, first_mask })
    }
}
