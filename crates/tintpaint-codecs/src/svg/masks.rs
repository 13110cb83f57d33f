//! Keeping masks as they are: their colours are opacities.
//!
//! What a mask draws is left, with the gradients, patterns and filters that it refers to. A colour
//! that it shares with the picture, by a class or by inheritance, is painted, and the mask's element
//! gets the old one as its own.

use std::collections::{BTreeMap, HashSet};

use super::cascade::Cascade;
use super::styles::{Origin, Property};
use crate::error::Result;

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
#[derive(PartialEq)]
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
    pub(super) fn find(cascade: &Cascade<'_>, masks: Vec<usize>, used: &[usize]) -> Result<Self> {
        let (tree, declarations) = (cascade.tree, &cascade.styles.declarations);
        let mut found = Self::default();
        found.masked = cascade.walk(masks, |element, next| {
            next.extend(tree.children(element));
            add_references(cascade, element, next)?;
            if matches!(tree.elements[element].name, "mask" | "pattern" | "marker") {
                for pin in inherited(cascade, element, used)? {
                    let names = pin
                        .declaration
                        .iter()
                        .flat_map(|&declaration| &declarations[declaration].names);
                    names
                        .into_iter()
                        .try_for_each(|name| cascade.named(name).map(|named| next.extend(named)))?;
                    found.pins.entry(element).or_default().push(pin);
                }
            }
            Ok(())
        })?;
        let shown = cascade.walk(vec![0], |element, next| {
            next.extend(
                tree.children(element)
                    .filter(|&child| !DEFINITIONS.contains(&tree.elements[child].name)),
            );
            add_references(cascade, element, next)
        })?;
        let is_shared_image = |&element: &usize| {
            found.masked[element] && shown[element] && tree.elements[element].name == "image"
        };
        found.shared = (0..shown.len()).find(is_shared_image);
        found.sort_declarations(cascade, &shown)?;
        Ok(found)
    }

    /// Leaves those that only masks use, and pins those that they share with the picture.
    fn sort_declarations(&mut self, cascade: &Cascade<'_>, shown: &[bool]) -> Result<()> {
        let declarations = &cascade.styles.declarations;
        let (mut inside, mut outside) =
            (vec![false; declarations.len()], vec![false; declarations.len()]);
        for applied in &cascade.applied {
            let side = if self.masked[applied.element] { &mut inside } else { &mut outside };
            side[applied.declaration] = true;
        }
        let names = |sides: &[bool]| -> HashSet<&String> {
            declarations
                .iter()
                .zip(sides)
                .filter(|(_, is)| **is)
                .flat_map(|(declaration, _)| &declaration.names)
                .collect()
        };
        let (names_inside, names_outside) = (names(&inside), names(&outside));
        self.left = Vec::from_iter(declarations.iter().enumerate().map(|(index, declaration)| {
            match &declaration.property {
                Property::Custom(name) if names_inside.contains(name) => {
                    !names_outside.contains(name)
                }
                _ => inside[index] && !outside[index],
            }
        }));

        let uses_current_color = declarations
            .iter()
            .zip(&inside)
            .any(|(declaration, is)| *is && declaration.uses_current_color);
        self.pins.values_mut().for_each(|pins| {
            pins.retain(|pin| pin.property != Property::Color || uses_current_color)
        });
        for applied in cascade.applied.iter().filter(|applied| self.masked[applied.element]) {
            let (element, index) = (applied.element, applied.declaration);
            let declaration = &declarations[index];
            let has_shared_variable = || {
                declaration
                    .names
                    .iter()
                    .any(|name| name.starts_with("--") && names_outside.contains(name))
            };
            if self.left[index] && !declaration.colors.is_empty() && shown[element]
                || has_shared_variable()
            {
                self.shared.get_or_insert(element);
            } else if !self.left[index]
                && matches!(declaration.origin, Origin::Rule(_))
                && cascade.winner(element, &declaration.property)? == Some(index)
            {
                self.pins
                    .entry(element)
                    .or_default()
                    .push(Pin { property: declaration.property.clone(), declaration: Some(index) });
            }
        }
        let needs_pin = |Pin { property, declaration }: &Pin| {
            !property.name().is_empty()
                && declaration.is_none_or(|index| !self.left[index] && declarations[index].is_plain)
        };
        self.pins.values_mut().for_each(|pins| {
            pins.retain(needs_pin);
            pins.dedup();
        });
        Ok(())
    }
}

fn add_references(cascade: &Cascade<'_>, element: usize, next: &mut Vec<usize>) -> Result<()> {
    next.extend(cascade.linked(element)?);
    for name in cascade.declarations(element).flat_map(|declaration| &declaration.names) {
        cascade.budget.steps(1)?;
        next.extend(cascade.named(name)?);
    }
    Ok(())
}

/// What the shapes inside `top` take from its ancestors.
fn inherited(cascade: &Cascade<'_>, top: usize, used: &[usize]) -> Result<Vec<Pin>> {
    let mut pins = Vec::new();
    for property in INHERITED {
        let mut winners = cascade.tree.ancestors(top).map(|above| cascade.winner(above, &property));
        let declaration = winners.find_map(Result::transpose).transpose()?;
        if (declaration.is_some() || property == Property::Fill)
            && cascade.is_inherited(top, &property, used)?
        {
            pins.push(Pin { property, declaration });
        }
    }
    Ok(pins)
}
