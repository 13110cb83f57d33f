//! Painting the part of a view that is out of date.

use serde::Deserialize;
use tintpaint_codecs::picture::{Bitmap, PixelType};
use tintpaint_core::Result;
use tintpaint_core::file::PicturePainter;
use tintpaint_core::pipeline::{Cover, Request, Views};

use crate::document::Document;
use crate::raster::area::Area;
use crate::raster::screen;
use crate::settings::Settings;

/// What the page wants to show.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct View {
    /// How many pixels of the image lie along the side of one that is rendered.
    pub shrink: usize,
    /// Left, top, width and height, in rendered pixels, as displayed.
    pub rect: [usize; 4],
    pub show: Show,
    /// Given during a drag, when speed counts most: old measurements serve, and a rendering of more
    /// pixels than this is made coarser.
    pub draft_pixels: Option<usize>,
    pub redraw: Redraw,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Show {
    Paint,
    Original,
    Mask,
}

/// How much of a view is out of date. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Redraw {
    /// Where the mask has changed since the last rendering.
    Dirty,
    /// Wherever there is paint.
    Masked,
    All,
}

pub struct Rendering {
    /// In rendered pixels, as displayed.
    pub area: Area,
    /// Ready for a canvas. A draft is smaller than `area`, and is stretched over it.
    pub pixels: Bitmap,
}

impl Rendering {
    pub fn empty() -> Result<Self> {
        Ok(Self { area: Area::default(), pixels: Bitmap::new((0, 0), PixelType::RGBA8)? })
    }
}

/// At full size, unless it is a draft, the pixels are those that a download encodes. A smaller view
/// is painted after it is shrunk. [`Document::measure`] comes first.
pub fn render(document: &mut Document, settings: &Settings, view: View) -> Result<Rendering> {
    let orientation = document.orientation;
    let level = document.pyramid.level(view.shrink.max(1))?;
    let (shrink, size) = (level.shrink, level.colors.size());
    let displayed_size = orientation.displayed_size(size);
    let visible = Area::from(view.rect).intersection(&Area::whole(displayed_size));
    let visible = visible.displayed(orientation.inverse(), displayed_size);
    let dirty = std::mem::take(&mut document.dirty).shrunk(shrink).intersection(&visible);
    let area = match view.redraw {
        Redraw::Dirty => dirty,
        Redraw::Masked => dirty.union(&level.mask_bounds(&visible)),
        Redraw::All => visible,
    };
    if area.is_empty() {
        return Rendering::empty();
    }

    // Few factors, since each is a level to make and to keep.
    let count = area.xs.len() * area.ys.len();
    let max_count = view.draft_pixels.unwrap_or(usize::MAX);
    let factor = (1..4).find(|factor| count / (factor * factor) <= max_count).unwrap_or(4);
    let draft = area.shrunk(factor);
    let pixels = paint(document, settings, View { shrink: shrink * factor, ..view }, &draft)?;
    let area = draft.grown(factor).intersection(&Area::whole(size));
    Ok(Rendering { area: area.displayed(orientation, size), pixels: orientation.display(pixels)? })
}

/// The pixels of a stored `area`.
fn paint(document: &mut Document, settings: &Settings, view: View, area: &Area) -> Result<Bitmap> {
    let steps = document.selecting_steps(settings);
    let is_masked = steps.is_none();
    let recipe = settings.add_to(steps.unwrap_or_default(), settings.colorway());
    let paints_all = document.prompts.select_all() && !is_masked;

    let Document { pyramid, interpretation, measured, materials, .. } = document;
    let level = pyramid.level(view.shrink)?;
    let mut patch = level.patch(area)?;
    if let Some(selection) = measured.as_ref().filter(|_| view.show == Show::Paint) {
        let request = Request::of(&recipe, is_masked);
        let needs_edges = !paints_all && request.is_some();
        if needs_edges {
            level.find_edges(interpretation, area, view.draft_pixels.is_none())?;
        }
        let mask = (!paints_all).then_some(level.mask.as_mask()?.crop(area.rect()));
        let edges = level.edges.as_ref().filter(|_| needs_edges);
        let (mut cover, mut selection) = (Cover { mask, edges, ..Cover::default() }, selection);
        let (layers, own_edges);
        if let Some(materials) =
            materials.as_ref().filter(|_| request.is_some_and(|it| it.splits_materials))
        {
            let corner @ (left, top) = (area.xs.start, area.ys.start);
            layers = materials.layers(level.shrink, area)?;
            own_edges = materials.matte.edges.clone().map(|edges| edges.for_patch(left, top));
            let edges = own_edges.as_ref().filter(|_| level.shrink == 1).or(edges);
            (cover, selection) =
                (Cover { mask, edges, layers: &layers, corner }, &materials.selection);
        }
        let painters = interpretation.painters(&recipe, selection)?;
        PicturePainter::new(painters, interpretation).paint(&mut patch, cover)?;
    }
    let mut pixels = screen::to_rgba8(patch, interpretation)?;
    if view.show == Show::Mask {
        screen::overlay(&mut pixels, level.mask.as_mask()?.crop(area.rect()));
    }
    Ok(pixels)
}
