//! Which declaration wins on each element, and what each element draws with.

use std::cell::OnceCell;

use super::applied::{Applied, Links, Met};
use super::limits::Budget;
use super::selector::Index;
use super::styles::{NAMED, Property, Styles};
use super::tree::Tree;
use crate::Result;

/// Those that have an inside to fill.
const SHAPES: [&str; 8] =
    ["path", "rect", "circle", "ellipse", "polygon", "polyline", "text", "flowRoot"];

pub(super) struct Cascade<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) styles: &'a Styles,
    pub(super) budget: &'a Budget,
    pub(super) applied: Applied<'a>,
    index: &'a Index<'a>,
    /// From an element to each `use` that draws it.
    users: Links<usize>,
    /// For each of the [`NAMED`] properties, by element.
    winners: [OnceCell<Vec<Option<u32>>>; NAMED.len()],
    heirs: [OnceCell<Vec<bool>>; NAMED.len()],
}

impl<'a> Cascade<'a> {
    /// Follows the rules that declare something `wanted`.
    pub(super) fn new(
        index: &'a Index<'a>,
        styles: &'a Styles,
        wanted: impl Fn(&Property) -> bool,
    ) -> Result<Self> {
        let Index { tree, budget, .. } = *index;
        let target = |animation: usize| {
            Ok(index.linked(animation)?.or(tree.elements[animation].parent).unwrap_or(animation))
        };
        let applied = Applied::new(styles, index, target, wanted)?;
        let mut users = Vec::new();
        for user in tree.named("use") {
            users.extend(index.linked(user)?.map(|used| (used, user)));
        }
        let (winners, heirs) = Default::default();
        Ok(Self { tree, styles, budget, applied, index, users: Links::new(users), winners, heirs })
    }

    /// Adds to `next` the elements that some `declaration` refers to.
    pub(super) fn add_named(&self, declaration: usize, next: &mut Vec<usize>) -> Result<()> {
        for name in &self.styles.declarations[declaration].names {
            self.budget.steps(1)?;
            next.extend(self.index.named(name)?);
        }
        Ok(())
    }

    /// Adds to `next` those that `element` refers to, but for those in rules that were `met` before.
    pub(super) fn add_references(
        &self,
        element: usize,
        met: &mut Met,
        next: &mut Vec<usize>,
    ) -> Result<()> {
        next.extend(self.index.linked(element)?);
        let mut declarations = self.applied.newly_met(element, met);
        declarations.try_for_each(|declaration| self.add_named(declaration, next))
    }

    /// The declaration that surely gives the element one of the [`NAMED`] properties, if it has its own.
    pub(super) fn winner(&self, element: usize, property: &Property) -> Option<usize> {
        let winners =
            self.winners[property.place()?].get_or_init(|| self.applied.winners(property));
        winners[element].map(|declaration| declaration as usize)
    }

    /// Calls `visit` once on each of `starts`, and on each element that it adds to the list.
    pub(super) fn walk(
        &self,
        mut starts: Vec<usize>,
        mut visit: impl FnMut(usize, &mut Vec<usize>) -> Result<()>,
    ) -> Result<Vec<bool>> {
        let mut visited = vec![false; self.tree.elements.len()];
        while let Some(element) = starts.pop() {
            self.budget.steps(1)?;
            if !std::mem::replace(&mut visited[element], true) {
                visit(element, &mut starts)?;
            }
        }
        Ok(visited)
    }

    /// Whether a shape that `top` draws takes one of the [`NAMED`] properties from above `top`.
    pub(super) fn is_inherited(&self, top: usize, property: &Property) -> bool {
        let heirs = |place: usize| self.heirs[place].get_or_init(|| self.find_heirs(property));
        property.place().is_some_and(|place| heirs(place)[top])
    }

    /// That for every element. It goes up from the shapes, so that what many draw is gone through once.
    fn find_heirs(&self, property: &Property) -> Vec<bool> {
        let elements = &self.tree.elements;
        let is_shape = |&element: &usize| {
            let name = elements[element].name;
            SHAPES.contains(&name) || name == "line" && *property != Property::Fill
        };
        let (mut heirs, mut next) = (vec![false; elements.len()], Vec::new());
        let mut shapes = (0..elements.len()).filter(is_shape);
        while let Some(element) = next.pop().or_else(|| shapes.next()) {
            if heirs[element] || self.winner(element, property).is_some() {
                continue;
            }
            heirs[element] = true;
            let mut users = self.users.of(element).peekable();
            let is_unused = users.peek().is_none();
            // A definition inherits from the `use` that draws it. One that has none may be for another file.
            let inherits_from = |&parent: &usize| match elements[element].name {
                "" | "mask" | "clipPath" | "metadata" => false,
                own => own != "symbol" && elements[parent].name != "defs" || is_unused,
            };
            next.extend(elements[element].parent.filter(inherits_from));
            next.extend(users);
        }
        heirs
    }

    /// Whether `top`, or anything above or below it, declares `property`.
    pub(super) fn is_declared_around(&self, top: usize, property: &Property) -> Result<bool> {
        for element in self.tree.ancestors(top).chain(top..self.tree.elements[top].end) {
            self.budget.steps(1)?;
            if self.winner(element, property).is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
