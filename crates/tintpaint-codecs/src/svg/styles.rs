//! Every declaration that has to do with colour, from attributes, `style` and style sheets.

use std::ops::Range;

use super::color::Codes;
use super::css::{self, Item};
use super::limits::Budget;
use super::plain::{ENTITY, Plain};
use super::tree::Tree;
use super::value::{Term, terms};
use crate::Result;
use crate::picture::try_push;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Property {
    Fill,
    Stroke,
    Color,
    StopColor,
    FloodColor,
    Custom(String),
    /// Any other that may hold colours.
    Colored,
    /// One that holds only references, as to a marker.
    Linking,
}

/// Those that have a default or are inherited, and so may have to be written.
pub(super) const NAMED: [(&str, Property); 5] = [
    ("fill", Property::Fill),
    ("stroke", Property::Stroke),
    ("color", Property::Color),
    ("stop-color", Property::StopColor),
    ("flood-color", Property::FloodColor),
];

impl Property {
    fn of_attribute(name: &str) -> Option<Self> {
        Some(match name {
            "lighting-color"
            | "solid-color"
            | "viewport-fill"
            | "text-decoration-color"
            | "filter" => Self::Colored,
            "marker" | "marker-start" | "marker-mid" | "marker-end" => Self::Linking,
            _ => NAMED.iter().find(|(own, _)| *own == name)?.1.clone(),
        })
    }

    fn of_css(name: &str) -> Option<Self> {
        if name.starts_with("--") {
            return Some(Self::Custom(name.to_owned()));
        }
        if name.contains(|letter: char| letter.is_ascii_uppercase()) {
            return Self::of_css(&name.to_ascii_lowercase());
        }
        let families =
            ["background", "border", "outline", "text-decoration", "-webkit-text-stroke"];
        let is_colored = || {
            name.ends_with("-color")
                || name.ends_with("-shadow")
                || families.iter().any(|family| name.starts_with(family))
        };
        Self::of_attribute(name).or_else(|| is_colored().then_some(Self::Colored))
    }

    /// Among the [`NAMED`].
    pub(super) fn place(&self) -> Option<usize> {
        NAMED.iter().position(|(_, property)| property == self)
    }

    /// Empty for those that are never written.
    pub(super) fn name(&self) -> &'static str {
        self.place().map_or("", |place| NAMED[place].0)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// On this element.
    Attribute(usize),
    Inline(usize),
    /// This element gives it to its target over time.
    Animation(usize),
    /// Its place among the rules.
    Rule(usize),
}

pub(super) struct Declaration {
    pub(super) property: Property,
    pub(super) origin: Origin,
    pub(super) important: bool,
    /// If not, it is invalid or says `inherit`, and the element is as without it.
    pub(super) sets: bool,
    /// Whether the value is one colour and no more.
    pub(super) is_plain: bool,
    pub(super) uses_current_color: bool,
    /// Among those of [`Styles`].
    pub(super) colors: Range<usize>,
    /// The ids that it refers to with their `#`, and the custom properties with their `--`.
    pub(super) names: Vec<String>,
}

pub(super) struct Rule {
    /// Empty where they cannot be followed, as in a nested rule or a keyframe.
    pub(super) selectors: String,
    /// Whether it is inside `@media` or the like.
    pub(super) is_conditional: bool,
}

#[derive(Default)]
pub(super) struct Styles {
    pub(super) declarations: Vec<Declaration>,
    pub(super) rules: Vec<Rule>,
    /// Each with its place in the file.
    pub(super) colors: Vec<(Range<usize>, Codes)>,
    /// A place in the file near the first colour that cannot be read.
    pub(super) unreadable: Option<usize>,
    /// Whether it links to a style sheet or an image, or has an image inside CSS.
    pub(super) has_outside: bool,
}

impl Styles {
    pub(super) fn read(tree: &Tree<'_>, budget: &Budget) -> Result<Self> {
        let mut reader = Reader { tree, budget, styles: Self::default() };
        (0..tree.elements.len()).try_for_each(|element| reader.element(element))?;
        for &(element, ref pieces) in &tree.sheets {
            let kind = tree.value(element, "type").unwrap_or_default();
            if kind.is_empty() || kind.to_ascii_lowercase().contains("css") {
                reader.sheet(&Plain::of(tree.file, pieces), element)?;
            }
        }
        Ok(reader.styles)
    }
}

struct Reader<'a> {
    tree: &'a Tree<'a>,
    budget: &'a Budget,
    styles: Styles,
}

impl Reader<'_> {
    fn element(&mut self, element: usize) -> Result<()> {
        let tree = self.tree;
        let animated = match tree.elements[element].name {
            "" => return Ok(()),
            // What is added to a colour is a difference, and no colour.
            "animate" | "animateColor" | "set"
                if tree.value(element, "additive") != Some("sum") =>
            {
                tree.value(element, "attributeName").and_then(Property::of_css)
            }
            _ => None,
        };
        for attribute in tree.attributes(element) {
            let (property, origin) = match attribute.name() {
                "style" => {
                    self.inline(&tree.plain(attribute), element)?;
                    continue;
                }
                "from" | "to" | "values" => (animated.clone(), Origin::Animation(element)),
                name => (Property::of_attribute(name), Origin::Attribute(element)),
            };
            if let Some(property) = property {
                let plain = tree.plain(attribute);
                self.declare(property, (origin, false), &plain, 0..plain.text.len())?;
            }
        }
        Ok(())
    }

    fn inline(&mut self, plain: &Plain<'_>, element: usize) -> Result<()> {
        self.note_entity(plain, element);
        css::each_item(&plain.text, |item| self.take(item, Some(Origin::Inline(element)), plain))
    }

    fn note_entity(&mut self, plain: &Plain<'_>, element: usize) {
        if plain.text.contains(ENTITY) {
            self.styles.unreadable.get_or_insert(self.tree.elements[element].attributes_end);
        }
    }

    fn sheet(&mut self, plain: &Plain<'_>, element: usize) -> Result<()> {
        struct OpenBlock {
            rule: usize,
            /// Whether the blocks in it are rules of their own, as in `@media`.
            is_group: bool,
        }
        self.note_entity(plain, element);
        let mut blocks: Vec<OpenBlock> = Vec::new();
        css::each_item(&plain.text, |item| {
            match item {
                Item::Open(prelude) => {
                    self.budget.item()?;
                    let stands_alone = blocks.last().is_none_or(|block| block.is_group);
                    let is_at_rule = prelude.starts_with('@');
                    let selectors = if stands_alone && !is_at_rule { prelude } else { "" };
                    let (selectors, is_conditional) = (selectors.to_owned(), !blocks.is_empty());
                    try_push(&mut self.styles.rules, Rule { selectors, is_conditional })?;
                    let is_group = stands_alone && is_at_rule && !prelude.contains("keyframes");
                    blocks.push(OpenBlock { rule: self.styles.rules.len() - 1, is_group });
                }
                Item::Close => drop(blocks.pop()),
                Item::Import => self.styles.has_outside = true,
                Item::Declaration { .. } => {
                    self.take(item, blocks.last().map(|block| Origin::Rule(block.rule)), plain)?
                }
            }
            Ok(())
        })
    }

    fn take(&mut self, item: Item<'_>, origin: Option<Origin>, plain: &Plain<'_>) -> Result<()> {
        if let (Item::Declaration { name, value, important }, Some(origin)) = (item, origin)
            && let Some(property) = Property::of_css(name)
        {
            self.declare(property, (origin, important), plain, value)?;
        }
        Ok(())
    }

    fn declare(
        &mut self,
        property: Property,
        (origin, important): (Origin, bool),
        plain: &Plain<'_>,
        value: Range<usize>,
    ) -> Result<()> {
        self.budget.item()?;
        let Styles { declarations, colors, unreadable, has_outside, .. } = &mut self.styles;
        let is_wordy =
            matches!(property, Property::Custom(_)) && has_other_words(&plain.text, value.clone());
        let (first, mut names, mut count) = (colors.len(), Vec::new(), 0);
        let (mut sets, mut uses_current_color) = (false, false);
        for (term, place) in terms(&plain.text, value) {
            self.budget.steps(1)?;
            count += 1;
            sets |= match term {
                Term::Other("inherit") => {
                    matches!(property, Property::StopColor | Property::FloodColor)
                }
                Term::Other(_) => false,
                _ => true,
            };
            let is_name = !plain.text[place.clone()].contains(['#', '(']);
            match (term, plain.in_file(self.tree.file, place.clone())) {
                (Term::Color(_), _) if property == Property::Linking || is_wordy && is_name => {}
                (Term::Color(codes), Some(place)) => {
                    self.budget.item()?;
                    try_push(colors, (place, codes))?;
                }
                (Term::Color(_) | Term::Unreadable, _) => {
                    _ = unreadable.get_or_insert(plain.start_in_file(place.start))
                }
                (Term::Url(url), _) if !url.starts_with('#') => *has_outside = true,
                (Term::Url(name) | Term::Variable(name), _) => {
                    self.budget.item()?;
                    names.push(name.to_owned());
                }
                (Term::CurrentColor, _) => uses_current_color = true,
                _ => {}
            }
        }
        let colors = first..colors.len();
        let is_plain = count == 1 && colors.len() == 1;
        let declaration = Declaration {
            property,
            origin,
            important,
            sets,
            is_plain,
            uses_current_color,
            colors,
            names,
        };
        try_push(declarations, declaration)
    }
}

/// A custom property may hold anything, such as the font Archivo Black, whose name is no colour.
fn has_other_words(css: &str, value: Range<usize>) -> bool {
    let is_word = |word: &str| word.starts_with(char::is_alphabetic) && word != "solid";
    !css[value.clone()].contains('(')
        && terms(css, value).any(|(term, _)| matches!(term, Term::Other(word) if is_word(word)))
}
