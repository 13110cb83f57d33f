//! The elements of a well-formed file, with their places in it.

use std::collections::HashSet;
use std::ops::Range;

use xmlparser::{ElementEnd, EntityDefinition, StrSpan, TextPos, Token, Tokenizer};

use super::encoding::{bad, line_of};
use super::limits::{Budget, MAX_DEPTH, exceeded};
use super::plain::{Piece, Plain, Reference};
use crate::Result;
use crate::picture::try_push;

const NAMESPACE: &str = "http://www.w3.org/2000/svg";

/// In the order of the file, so that the root is the first and a subtree is a range.
#[derive(Default)]
pub(super) struct Tree<'a> {
    pub(super) file: &'a str,
    pub(super) elements: Vec<Element<'a>>,
    attributes: Vec<Attribute<'a>>,
    /// The text of each `style` element.
    pub(super) sheets: Vec<(usize, Vec<Piece>)>,
    pub(super) links_sheet: bool,
    pub(super) has_markup_in_entity: bool,
}

pub(super) struct Element<'a> {
    /// Empty for an editor's own elements, which draw nothing.
    pub(super) name: &'a str,
    pub(super) parent: Option<usize>,
    /// The first element after its last descendant.
    pub(super) end: usize,
    attributes: Range<usize>,
    /// Where one more attribute can go.
    pub(super) attributes_end: usize,
}

pub(super) struct Attribute<'a> {
    prefix: &'a str,
    name: &'a str,
    pub(super) value: Range<usize>,
}

impl<'a> Attribute<'a> {
    /// Empty for one of an editor's own.
    pub(super) fn name(&self) -> &'a str {
        if self.prefix.is_empty() || self.name == "href" { self.name } else { "" }
    }
}

impl<'a> Tree<'a> {
    pub(super) fn parse(file: &'a str, budget: &Budget) -> Result<Self> {
        let (tree, entities) = (Self { file, ..Self::default() }, Some(HashSet::new()));
        let mut builder = Builder { tree, open: Vec::new(), entities, prefixes: HashSet::new() };
        for token in Tokenizer::from(file) {
            let token = token.map_err(|cause| {
                bad(file, offset(file, cause.pos()), format!("it is not XML ({cause})"))
            })?;
            let is_in_sheet = || builder.open.last().is_some_and(|open| open.name == "style");
            let is_item = match token {
                Token::ElementStart { .. } | Token::Attribute { .. } => true,
                Token::EntityDeclaration { .. } => true,
                Token::Text { .. } | Token::Cdata { .. } => is_in_sheet(),
                _ => false,
            };
            if is_item {
                budget.item()?;
            }
            builder.take(token)?;
        }
        let problem = match builder.open.last() {
            Some(open) => format!("it ends inside {}", open.describe(file)),
            None if builder.tree.elements.is_empty() => "it has no <svg>".to_owned(),
            None => return Ok(builder.tree),
        };
        Err(bad(file, file.trim_end().len(), problem))
    }

    pub(super) fn named(&self, name: &str) -> impl Iterator<Item = usize> {
        (0..self.elements.len()).filter(move |&element| self.elements[element].name == name)
    }

    pub(super) fn attributes(&self, element: usize) -> &[Attribute<'a>] {
        &self.attributes[self.elements[element].attributes.clone()]
    }

    pub(super) fn attribute(&self, element: usize, name: &str) -> Option<&Attribute<'a>> {
        self.attributes(element).iter().find(|attribute| attribute.name() == name)
    }

    /// As it is written, with any escapes.
    pub(super) fn value(&self, element: usize, name: &str) -> Option<&'a str> {
        self.attribute(element, name).map(|attribute| &self.file[attribute.value.clone()])
    }

    /// The items of a list of numbers, as they are written.
    pub(super) fn list(&self, element: usize, name: &str) -> impl Iterator<Item = &'a str> {
        let items =
            self.value(element, name).unwrap_or_default().split([' ', ',', '\t', '\r', '\n']);
        items.filter(|item| !item.is_empty())
    }

    pub(super) fn plain(&self, attribute: &Attribute<'_>) -> Plain<'a> {
        Plain::of_value(self.file, attribute.value.clone())
    }

    pub(super) fn children(&self, element: usize) -> impl Iterator<Item = usize> {
        let inside = move |next: &usize| *next < self.elements[element].end;
        std::iter::successors(Some(element + 1).filter(inside), move |&child| {
            Some(self.elements[child].end).filter(inside)
        })
    }

    /// From its parent up to the root.
    pub(super) fn ancestors(&self, element: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.elements[element].parent, |&above| self.elements[above].parent)
    }
}

/// The tokenizer's rows end only at a line feed.
fn offset(file: &str, TextPos { row, col }: TextPos) -> usize {
    let start: usize = file.split_inclusive('\n').take(row as usize - 1).map(str::len).sum();
    file[start..].char_indices().nth(col as usize - 1).map_or(file.len(), |(at, _)| start + at)
}

struct Builder<'a> {
    tree: Tree<'a>,
    open: Vec<Open<'a>>,
    /// Those that are declared. `None` if more could be, in a file that is never fetched.
    entities: Option<HashSet<&'a str>>,
    /// Those that stand for SVG's namespace.
    prefixes: HashSet<&'a str>,
}

/// An element whose end has not come.
struct Open<'a> {
    element: usize,
    prefix: &'a str,
    name: &'a str,
    start: usize,
}

impl Open<'_> {
    fn describe(&self, file: &str) -> String {
        format!("the <{:.40}> of line {}", self.name, line_of(file, self.start))
    }
}

impl<'a> Builder<'a> {
    fn take(&mut self, token: Token<'a>) -> Result<()> {
        match token {
            Token::ElementStart { prefix, local, span } => {
                self.start(prefix.as_str(), local.as_str(), span.range())?
            }
            Token::Attribute { prefix, local, value, span } => {
                self.check_references(value)?;
                let (prefix, name) = (prefix.as_str(), local.as_str());
                if prefix == "xmlns" && value == NAMESPACE {
                    self.prefixes.insert(name);
                }
                let Tree { elements, attributes, .. } = &mut self.tree;
                try_push(attributes, Attribute { prefix, name, value: value.range() })?;
                if let Some(element) = elements.last_mut() {
                    element.attributes.end = attributes.len();
                    element.attributes_end = span.end();
                }
            }
            Token::ElementEnd { end, span } => self.end(end, span.start())?,
            Token::Text { text } => {
                self.check_references(text)?;
                self.text(Piece { range: text.range(), is_cdata: false });
            }
            Token::Cdata { text, .. } => self.text(Piece { range: text.range(), is_cdata: true }),
            Token::DtdStart { external_id: Some(_), .. }
            | Token::EmptyDtd { external_id: Some(_), .. } => {
                self.entities = None;
            }
            Token::EntityDeclaration { name, definition, .. } => {
                if let Some(entities) = &mut self.entities {
                    entities.insert(name.as_str());
                }
                self.tree.has_markup_in_entity |=
                    matches!(definition, EntityDefinition::EntityValue(text) if text.contains('<'));
            }
            Token::ProcessingInstruction { target, .. } => {
                self.tree.links_sheet |= target == "xml-stylesheet"
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, prefix: &'a str, name: &'a str, place: Range<usize>) -> Result<()> {
        let Tree { file, elements, attributes, .. } = &mut self.tree;
        if elements.is_empty() && name != "svg" {
            let problem = format!("it starts with <{name:.40}> in place of <svg>");
            return Err(bad(file, place.start, problem));
        }
        if self.open.len() == MAX_DEPTH {
            let problem = format!("elements nest more than {MAX_DEPTH} deep");
            return Err(exceeded(format!("line {}: {problem}", line_of(file, place.start))));
        }
        let parent = self.open.last().map(|open| open.element);
        self.open.push(Open { element: elements.len(), prefix, name, start: place.start });
        let attributes = attributes.len()..attributes.len();
        try_push(elements, Element { name, parent, end: 0, attributes, attributes_end: place.end })
    }

    fn end(&mut self, end: ElementEnd<'a>, at: usize) -> Result<()> {
        let file = self.tree.file;
        let Some(open) = self.open.last() else {
            return Err(bad(file, at, "this tag closes nothing"));
        };
        let element = open.element;
        if let ElementEnd::Close(prefix, name) = end {
            if (prefix.as_str(), name.as_str()) != (open.prefix, open.name) {
                let problem =
                    format!("</{:.40}> does not close {}", name.as_str(), open.describe(file));
                return Err(bad(file, at, problem));
            }
        } else {
            self.check_attributes(element)?;
            let is_ours = open.prefix.is_empty() || self.prefixes.contains(open.prefix);
            if !is_ours {
                self.tree.elements[element].name = "";
            } else if open.name == "style" {
                self.tree.sheets.push((element, Vec::new()));
            }
        }
        if end != ElementEnd::Open {
            self.tree.elements[element].end = self.tree.elements.len();
            self.open.pop();
        }
        Ok(())
    }

    fn text(&mut self, piece: Piece) {
        if let Some((open, (element, pieces))) = self.open.last().zip(self.tree.sheets.last_mut())
            && open.element == *element
        {
            pieces.push(piece);
        }
    }

    fn check_attributes(&self, element: usize) -> Result<()> {
        // Up to here, comparing each with each is quicker than hashing.
        const FEW: usize = 24;
        let (attributes, mut seen) = (self.tree.attributes(element), HashSet::new());
        for (index, Attribute { prefix, name, value }) in attributes.iter().enumerate() {
            let is_repeat = if attributes.len() <= FEW {
                attributes[..index].iter().any(|old| old.name == *name && old.prefix == *prefix)
            } else {
                !seen.insert((prefix, name))
            };
            if is_repeat {
                let problem = format!("the attribute {name:.40} is given twice");
                return Err(bad(self.tree.file, value.start, problem));
            }
        }
        Ok(())
    }

    fn check_references(&self, text: StrSpan<'a>) -> Result<()> {
        for at in memchr::memchr_iter(b'&', text.as_bytes()) {
            let problem = match (Reference::starting(&text[at..]), &self.entities) {
                (None, _) => "an & must be written &amp;".to_owned(),
                (Some((Reference::Entity(name), _)), Some(declared))
                    if !declared.contains(name) =>
                {
                    format!("the entity &{name:.40}; is not declared")
                }
                _ => continue,
            };
            return Err(bad(self.tree.file, text.start() + at, problem));
        }
        Ok(())
    }
}
