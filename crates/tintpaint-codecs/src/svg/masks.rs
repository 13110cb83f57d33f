//! Keeping masks as they are: their colours are opacities.
//!
//! What a mask draws is left, with the gradients, patterns and filters that it refers to. A colour
//! that it shares with the picture, by a class or by inheritance, is painted, and the mask's element
//! gets the old one as its own.

use std::collections::{BTreeMap, HashSet};

use super::cascade::Cascade;
use super::styles::{NAMED, Origin, Property};
use crate::Result;
use crate::picture::{make_room, try_push};

/// Elements that are drawn only where something refers to them.
const DEFINITIONS: [&str; 10] = [
    "defs",
    "symbol",
    "mask",
    "clipPath",
    "pattern",
    "marker",
    "filter",
    "linearGradient",
    "radialGradient",
    "solidColor",
];
const INHERITED: [Property; 3] = [Property::Fill, Property::Stroke, Property::Color];

/// A property that an element must keep.
pub(super) struct Pin {
    pub(super) property: Property,
    /// `None` for the default, which is black.
    pub(super) declaration: Option<usize>,
}

#[derive(Default)]
pub(super) struct Masks {
    /// For each element, whether a mask draws with it.
    masked: Vec<bool>,
    /// For each declaration, whether it must not be painted.
    left: Vec<bool>,
    pub(super) pins: BTreeMap<usize, Vec<Pin>>,
    /// The first element whose colours are left though the picture shows them too.
    pub(super) shared: Option<usize>,
}

impl Masks {
    pub(super) fn has(&self, element: usize) -> bool {
        self.masked.get(element) == Some(&true)
    }

    pub(super) fn leaves(&self, declaration: usize) -> bool {
        self.left.get(declaration) == Some(&true)
    }

    /// The cascade must have every property.
    pub(super) fn find(cascade: &Cascade<'_>, masks: Vec<usize>) -> Result<Self> {
        let tree = cascade.tree;
        let (mut found, mut met) = (Self::default(), cascade.applied.none_met());
        let mut handed_down = HashSet::new();
        found.masked = cascade.walk(masks, |element, next| {
            next.extend(tree.children(element));
            cascade.add_references(element, &mut met, next)?;
            if matches!(tree.elements[element].name, "mask" | "pattern" | "marker") {
                for pin in inherited(cascade, element)? {
                    if let Some(declaration) = pin.declaration
                        && handed_down.insert(declaration)
                    {
                        cascade.add_named(declaration, next)?;
                    }
                    found.pin(element, pin)?;
                }
            }
            Ok(())
        })?;
        let mut met = cascade.applied.none_met();
        let shown = cascade.walk(vec![0], |element, next| {
            let is_drawn = |&child: &usize| !DEFINITIONS.contains(&tree.elements[child].name);
            next.extend(tree.children(element).filter(is_drawn));
            cascade.add_references(element, &mut met, next)
        })?;
        let is_shared_image = |&element: &usize| {
            found.masked[element] && shown[element] && tree.elements[element].name == "image"
        };
        found.shared = (0..shown.len()).find(is_shared_image);
        found.sort_declarations(cascade, &shown)?;
        Ok(found)
    }

    fn pin(&mut self, element: usize, pin: Pin) -> Result<()> {
        let _node = make_room(0)?;
        try_push(self.pins.entry(element).or_default(), pin)
    }

    /// Leaves those that only masks use, and pins those that they share with the picture.
    fn sort_declarations(&mut self, cascade: &Cascade<'_>, shown: &[bool]) -> Result<()> {
        let declarations = &cascade.styles.declarations;
        let [inside, outside] = [true, false]
            .map(|side| cascade.applied.declarations_on(|element| self.masked[element] == side));
        let (mut names_inside, mut names_outside) =
            (HashSet::<&String>::new(), HashSet::<&String>::new());
        let mut uses_current_color = false;
        for (index, declaration) in declarations.iter().enumerate() {
            if inside[index] {
                names_inside.extend(&declaration.names);
                uses_current_color |= declaration.uses_current_color;
            }
            if outside[index] {
                names_outside.extend(&declaration.names);
            }
        }
        self.left = Vec::from_iter(declarations.iter().enumerate().map(|(index, declaration)| {
            match &declaration.property {
                Property::Custom(name) if names_inside.contains(name) => {
                    !names_outside.contains(name)
                }
                _ => inside[index] && !outside[index],
            }
        }));

        for pins in self.pins.values_mut() {
            pins.retain(|pin| pin.property != Property::Color || uses_current_color);
        }
        let is_shared = |name: &String| name.starts_with("--") && names_outside.contains(name);
        let has_shared_variable = Vec::from_iter(
            declarations.iter().map(|declaration| declaration.names.iter().any(is_shared)),
        );
        let shares_variable = cascade.applied.elements_under(|index| has_shared_variable[index]);
        let leaves_color =
            |index: usize| self.left[index] && !declarations[index].colors.is_empty();
        let has_color_left = cascade.applied.elements_under(leaves_color);
        for element in 0..shown.len() {
            if !self.masked[element] {
                continue;
            }
            if has_color_left[element] && shown[element] || shares_variable[element] {
                self.shared.get_or_insert(element);
            }
            let mut winners = NAMED.each_ref().map(|(_, own)| cascade.winner(element, own));
            winners.sort_unstable();
            for index in winners.into_iter().flatten() {
                let declaration = &declarations[index];
                if !self.left[index]
                    && !has_shared_variable[index]
                    && matches!(declaration.origin, Origin::Rule(_))
                {
                    let property = declaration.property.clone();
                    self.pin(element, Pin { property, declaration: Some(index) })?;
                }
            }
        }
        let needs_pin = |Pin { declaration, .. }: &Pin| {
            declaration.is_none_or(|index| !self.left[index] && declarations[index].is_plain)
        };
        self.pins.values_mut().for_each(|pins| pins.retain(needs_pin));
        Ok(())
    }
}

/// What the shapes inside `top` take from its ancestors.
fn inherited(cascade: &Cascade<'_>, top: usize) -> Result<Vec<Pin>> {
    cascade.budget.steps(cascade.tree.ancestors(top).count())?;
    let pins = INHERITED.into_iter().filter_map(|property| {
        let declaration =
            cascade.tree.ancestors(top).find_map(|above| cascade.winner(above, &property));
        let has_color = declaration.is_some() || property == Property::Fill;
        (has_color && cascade.is_inherited(top, &property)).then_some(Pin { property, declaration })
    });
    Ok(pins.collect())
}
