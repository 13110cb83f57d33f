//! Which declarations bear on each element, and what each element draws with.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::limits::Budget;
use super::selector::{Index, Selector};
use super::styles::{Declaration, Origin, Property, Styles};
use super::tree::Tree;
use crate::error::Result;

/// Those that have an inside to fill.
const SHAPES: [&str; 8] =
    ["path", "rect", "circle", "ellipse", "polygon", "polyline", "text", "flowRoot"];

/// One declaration on one element.
#[derive(Clone, Copy)]
pub(super) struct Applied {
    pub(super) element: usize,
    pub(super) declaration: usize,
    /// Whether it holds at all times and in every viewer.
    is_sure: bool,
    rank: Rank,
}

/// Each beats those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Attribute,
    /// With its selector's specificity.
    Rule([usize; 3]),
    Inline,
}

pub(super) struct Cascade<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) styles: &'a Styles,
    pub(super) budget: &'a Budget,
    /// By element.
    pub(super) applied: Vec<Applied>,
    /// Most icons never need it.
    index: OnceCell<Index<'a>>,
}

impl<'a> Cascade<'a> {
    /// Follows the rules that declare something `wanted`.
    pub(super) fn new(
        tree: &'a Tree<'a>,
        styles: &'a Styles,
        budget: &'a Budget,
        wanted: impl Fn(&Property) -> bool,
    ) -> Result<Self> {
        let mut cascade =
            Self { tree, styles, budget, applied: Vec::new(), index: OnceCell::new() };
        let mut applied = Vec::new();
        for (declaration, Declaration { property, origin, .. }) in
            styles.declarations.iter().enumerate()
        {
            let mut add = |element, is_sure, rank| {
                applied.push(Applied { element, declaration, is_sure, rank })
            };
            match *origin {
                _ if !wanted(property) => {}
                Origin::Attribute(element) => add(element, true, Rank::Attribute),
                Origin::Inline(element) => add(element, true, Rank::Inline),
                Origin::Animation(animation) => {
                    let target = cascade.linked(animation)?.or(tree.elements[animation].parent);
                    add(target.unwrap_or(animation), false, Rank::Attribute);
                }
                Origin::Rule(rule) => {
                    let rule = &styles.rules[rule];
                    budget.steps(rule.selectors.len())?;
                    for selector in Selector::list(&rule.selectors) {
                        for element in cascade.index()?.matching(&selector, budget)? {
                            budget.part()?;
                            add(
                                element,
                                selector.is_sure && !rule.is_conditional,
                                Rank::Rule(selector.specificity),
                            );
                        }
                    }
                }
            }
        }
        applied.sort_by_key(|applied| applied.element);
        cascade.applied = applied;
        Ok(cascade)
    }

    fn index(&self) -> Result<&Index<'a>> {
        if let Some(index) = self.index.get() {
            return Ok(index);
        }
        let index = Index::new(self.tree, self.budget)?;
        Ok(self.index.get_or_init(|| index))
    }

    /// The element that `url` names, if it is in this file.
    pub(super) fn named(&self, url: &str) -> Result<Option<usize>> {
        url.trim().strip_prefix('#').map_or(Ok(None), |id| Ok(self.index()?.with_id(id)))
    }

    /// The element that its `href` names.
    pub(super) fn linked(&self, element: usize) -> Result<Option<usize>> {
        let href =
            self.tree.value(element, "href").filter(|_| self.tree.elements[element].name != "a");
        href.map_or(Ok(None), |url| self.named(url))
    }

    fn on(&self, element: usize) -> &[Applied] {
        let rest =
            &self.applied[self.applied.partition_point(|applied| applied.element < element)..];
        &rest[..rest.partition_point(|applied| applied.element == element)]
    }

    pub(super) fn declarations(&self, element: usize) -> impl Iterator<Item = &'a Declaration> {
        self.on(element).iter().map(|applied| &self.styles.declarations[applied.declaration])
    }

    /// The declaration that surely gives the element this property, if it has its own.
    pub(super) fn winner(&self, element: usize, property: &Property) -> Result<Option<usize>> {
        let (all, applied) = (&self.styles.declarations, self.on(element));
        self.budget.steps(1 + applied.len())?;
        let rivals = applied.iter().filter(|applied| {
            applied.is_sure
                && all[applied.declaration].sets
                && all[applied.declaration].property == *property
        });
        let best = rivals.max_by_key(|applied| {
            (all[applied.declaration].important, applied.rank, applied.declaration)
        });
        Ok(best.map(|applied| applied.declaration))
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

    /// The elements that some `use` draws.
    pub(super) fn used(&self) -> Result<Vec<usize>> {
        let uses = (0..self.tree.elements.len())
            .filter(|&element| self.tree.elements[element].name == "use");
        let mut used = Vec::from_iter(
            uses.map(|element| self.linked(element))
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .flatten(),
        );
        used.sort_unstable();
        Ok(used)
    }

    /// Whether a shape that `top` draws takes `property` from above `top`.
    pub(super) fn is_inherited(
        &self,
        top: usize,
        property: &Property,
        used: &[usize],
    ) -> Result<bool> {
        let (elements, mut next, mut followed) = (&self.tree.elements, vec![top], HashSet::new());
        while let Some(element) = next.pop() {
            if self.winner(element, property)?.is_some() {
                continue;
            }
            let name = elements[element].name;
            if SHAPES.contains(&name) || name == "line" && *property != Property::Fill {
                return Ok(true);
            }
            // A definition inherits from the `use` that draws it. One that has none may be for another file.
            let inherits_here = |&child: &usize| match elements[child].name {
                "" | "mask" | "clipPath" | "metadata" => false,
                own => own != "symbol" && name != "defs" || used.binary_search(&child).is_err(),
            };
            for child in self.tree.children(element) {
                self.budget.steps(1)?;
                next.extend(Some(child).filter(inherits_here));
            }
            if name == "use" {
                next.extend(self.linked(element)?.filter(|&target| followed.insert(target)));
            }
        }
        Ok(false)
    }

    /// Whether `top`, or anything above or below it, declares `property`.
    pub(super) fn is_declared_around(&self, top: usize, property: &Property) -> Result<bool> {
        for element in self.tree.ancestors(top).chain(top..self.tree.elements[top].end) {
            if self.winner(element, property)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
