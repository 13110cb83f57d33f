//! The places where painting may change a file.

use std::ops::Range;

use super::cascade::Cascade;
use super::color::{self, Codes};
use super::encoding::line_of;
use super::limits::Budget;
use super::masks::{Masks, Pin};
use super::selector::Index;
use super::styles::{Property, Styles};
use super::tree::Tree;
use crate::picture::{make_room, try_push};
use crate::{NoteCode, Notes, Result};

const BLACK: Codes = [0; 3];

pub(super) struct Spot {
    /// What it replaces, which is empty for an addition.
    pub(super) place: Range<usize>,
    pub(super) edit: Edit,
}

/// Each counts only if painting changes its colours, which are among those of [`Spots`].
pub(super) enum Edit {
    Color(usize),
    /// A colour that the file left to the default, with the text before and after it.
    Default {
        before: String,
        color: usize,
        after: &'static str,
    },
    /// Text that gives a mask's element its old colours.
    Pin {
        text: String,
        colors: Range<usize>,
    },
    /// A data URL.
    Image,
}

#[derive(Default)]
pub(super) struct Spots {
    /// In the order of the file.
    pub(super) spots: Vec<Spot>,
    pub(super) colors: Vec<Codes>,
    pub(super) uses_current_color: bool,
    pub(super) notes: Notes,
}

impl Spots {
    pub(super) fn find(tree: &Tree<'_>, budget: &Budget) -> Result<Self> {
        let styles = Styles::read(tree, budget)?;
        let masks = Vec::from_iter(tree.named("mask"));
        let has_html = tree.named("foreignObject").next().is_some();
        let has_default = |property: &Property| {
            has_html && *property == Property::Color
                || matches!(property, Property::Fill | Property::StopColor | Property::FloodColor)
        };
        let index = Index::new(tree, budget);
        let cascade =
            Cascade::new(&index, &styles, |property| !masks.is_empty() || has_default(property))?;
        let masks = if masks.is_empty() { Masks::default() } else { Masks::find(&cascade, masks)? };

        let mut found = Self::default();
        let declarations = styles.declarations.iter().enumerate();
        for (_, declaration) in declarations.filter(|(index, _)| !masks.leaves(*index)) {
            found.uses_current_color |= declaration.uses_current_color;
            for (place, codes) in &styles.colors[declaration.colors.clone()] {
                found.add(place.clone(), Edit::Color(found.colors.len()))?;
                found.colors.push(*codes);
            }
        }
        // On the root it reaches every shape with no fill, and gives way to any rule or `use`.
        let adds_fill = !masks.has(0) && cascade.is_inherited(0, &Property::Fill);
        if adds_fill {
            found.add_default(tree, 0, &Property::Fill)?;
        }
        for element in (0..tree.elements.len()).filter(|&element| !masks.has(element)) {
            found.look_at(&cascade, element)?;
        }
        for (&element, pins) in &masks.pins {
            let pins = pins.iter().filter(|pin| adds_fill || pin.declaration.is_some());
            found.add_pins(&cascade, element, pins)?;
        }
        let _copy = make_room(size_of_val(found.spots.as_slice()))?;
        // An addition goes before a colour that starts where it is.
        found.spots.sort_by_key(|spot| (spot.place.start, spot.place.end));
        found.note_left(tree, &styles, &masks);
        Ok(found)
    }

    fn add(&mut self, place: Range<usize>, edit: Edit) -> Result<()> {
        // An edit may have some text of its own.
        let _text = make_room(0)?;
        try_push(&mut self.spots, Spot { place, edit })
    }

    fn look_at(&mut self, cascade: &Cascade<'_>, element: usize) -> Result<()> {
        let tree = cascade.tree;
        let property = match tree.elements[element].name {
            "stop" => Property::StopColor,
            // Design tools start each filter with a flood that never shows.
            "feFlood" | "feDropShadow" if tree.value(element, "flood-opacity") != Some("0") => {
                Property::FloodColor
            }
            "foreignObject"
                if tree.children(element).any(|child| !tree.elements[child].name.is_empty())
                    && !cascade.is_declared_around(element, &Property::Color)? =>
            {
                Property::Color
            }
            "feColorMatrix" if gives_one_color(tree, element) => {
                let words = "left the colour that an feColorMatrix gives, as for a shadow; an feFlood would be painted";
                self.notes.add(NoteCode::ColorsLeft, words);
                return Ok(());
            }
            "image" | "feImage" => {
                for link in tree.attributes(element).iter().filter(|own| own.name() == "href") {
                    let url = tree.file[link.value.clone()].trim_start();
                    if url.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:")) {
                        self.add(link.value.clone(), Edit::Image)?;
                    } else if !url.is_empty() && !url.starts_with('#') {
                        self.note_outside();
                    }
                }
                return Ok(());
            }
            _ => return Ok(()),
        };
        if cascade.winner(element, &property).is_none() {
            self.add_default(tree, element, &property)?;
        }
        Ok(())
    }

    fn add_default(&mut self, tree: &Tree<'_>, element: usize, property: &Property) -> Result<()> {
        let name = property.name();
        let (at, before, after) = if tree.attribute(element, name).is_none() {
            (tree.elements[element].attributes_end, format!(" {name}=\""), "\"")
        } else {
            // The attribute is there but sets nothing, and its text must stay.
            let (at, before, after) = room_in_style(tree, element);
            (at, format!("{before}{name}:"), after)
        };
        self.add(at..at, Edit::Default { before, color: self.colors.len(), after })?;
        self.colors.push(BLACK);
        Ok(())
    }

    fn add_pins<'p>(
        &mut self,
        cascade: &Cascade<'_>,
        element: usize,
        pins: impl Iterator<Item = &'p Pin>,
    ) -> Result<()> {
        let (Cascade { tree, styles, .. }, first) = (cascade, self.colors.len());
        let mut texts = Vec::new();
        for Pin { property, declaration } in pins {
            let declaration = declaration.map(|index| &styles.declarations[index]);
            let (place, codes) =
                declaration.map_or((0..0, BLACK), |own| styles.colors[own.colors.start].clone());
            self.colors.push(codes);
            let mut text = format!("{}:", property.name());
            // Text from a style sheet must not end the attribute.
            let old = &tree.file[place];
            color::write(&mut text, codes, if old.contains(['"', '\'', '&']) { "" } else { old });
            if declaration.is_some_and(|own| own.important) {
                text += "!important";
            }
            texts.push(text);
        }
        let (at, before, after) = room_in_style(tree, element);
        let text = [before, &texts.join(";"), after].concat();
        self.add(at..at, Edit::Pin { text, colors: first..self.colors.len() })
    }

    fn note_outside(&mut self) {
        let words = "left the linked images and style sheets, and any image inside CSS; paint those as files of their own";
        self.notes.add(NoteCode::ColorsLeft, words);
    }

    fn note_left(&mut self, tree: &Tree<'_>, styles: &Styles, masks: &Masks) {
        if styles.has_outside || tree.links_sheet {
            self.note_outside();
        }
        if tree.has_markup_in_entity {
            let words = "left the shapes inside entities, which are never expanded";
            self.notes.add(NoteCode::ColorsLeft, words);
        }
        if let Some(line) = styles.unreadable.map(|at| line_of(tree.file, at)) {
            let words = format!(
                "left what may be colours, as on line {line}; write them as hex, with no entity or calculation"
            );
            self.notes.add(NoteCode::ColorsLeft, words);
        }
        if let Some(element) = masks.shared {
            let line = line_of(tree.file, tree.elements[element].attributes_end);
            let words = format!(
                "a mask and the picture share a colour on line {line}, which can be right for only one; give the mask its own"
            );
            self.notes.add(NoteCode::ColorsLeft, words);
        }
    }
}

/// Whether its rows for red, green and blue take nothing from the source.
fn gives_one_color(tree: &Tree<'_>, matrix: usize) -> bool {
    const COLUMNS: usize = 5;
    let numbers = Vec::from_iter(tree.list(matrix, "values").take(4 * COLUMNS));
    let mut weights = numbers.chunks(COLUMNS).take(3).flat_map(|row| &row[..COLUMNS - 1]);
    numbers.len() == 4 * COLUMNS && weights.all(|text| text.parse() == Ok(0.0))
}

/// Where declarations can be added to an element, and the text before and after them.
fn room_in_style(tree: &Tree<'_>, element: usize) -> (usize, &'static str, &'static str) {
    match tree.attribute(element, "style") {
        Some(style) => (style.value.start, "", ";"),
        None => (tree.elements[element].attributes_end, " style=\"", "\""),
    }
}
