//! Which elements a rule is for. Names, ids, classes and descent are followed, and the rest may hold.

use std::collections::HashMap;

use super::css::{next_outside, past_blanks, past_token, past_word};
use super::limits::Budget;
use super::tree::Tree;
use crate::error::Result;

/// What CSS calls a simple selector.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Test<'a> {
    Id(&'a str),
    Class(&'a str),
    Name(&'a str),
}

#[derive(Default)]
struct Compound<'a> {
    tests: Vec<Test<'a>>,
    /// Whether the compound before it is for its parent, rather than any ancestor.
    is_child: bool,
}

pub(super) struct Selector<'a> {
    compounds: Vec<Compound<'a>>,
    /// Whether it has nothing else, such as `:hover`, that could rule an element out.
    pub(super) is_sure: bool,
    /// Ids, classes and names.
    pub(super) specificity: [usize; 3],
}

impl<'a> Selector<'a> {
    pub(super) fn list(text: &'a str) -> impl Iterator<Item = Self> {
        // No real one is nearly this long, and each byte takes about a hundred to hold.
        const LONGEST: usize = 4096;
        let mut start = 0;
        let texts = std::iter::from_fn(move || {
            let end = (start < text.len()).then(|| next_outside(text, start, b","))?;
            Some(text[std::mem::replace(&mut start, end + 1)..end].trim())
        });
        texts.filter(|text| text.len() <= LONGEST).map(Self::parse)
    }

    fn parse(text: &'a str) -> Self {
        let mut selector = Self { compounds: Vec::new(), is_sure: true, specificity: [0; 3] };
        let (mut compound, mut at, mut is_begun) =
            (Compound::default(), past_blanks(text, 0), false);
        while let Some(&mark) = text.as_bytes().get(at) {
            let word_start = at + usize::from(matches!(mark, b'#' | b'.' | b':'));
            let word = &text[word_start..past_word(text, word_start)];
            at = match mark {
                b'(' | b'[' => next_outside(text, at + 1, b")]") + 1,
                _ => past_token(text, at).max(word_start + word.len()),
            };
            let is_combinator = b">+~/".contains(&mark) || mark.is_ascii_whitespace();
            if is_combinator && is_begun && at < text.len() {
                selector.compounds.push(std::mem::take(&mut compound));
            }
            is_begun = !is_combinator;
            let [ids, classes, names] = &mut selector.specificity;
            let (test, count) = match (mark, word) {
                (b'#', _) => (Test::Id(word), ids),
                (b'.', _) => (Test::Class(word), classes),
                (b':', "root") => (Test::Name("svg"), classes),
                (b':', _) | (_, "") => {
                    compound.is_child |= mark == b'>';
                    // Siblings are not followed, so what came before says nothing.
                    if b"+~".contains(&mark) {
                        selector.compounds.clear();
                    }
                    selector.is_sure &= b"*>/".contains(&mark) || mark.is_ascii_whitespace();
                    continue;
                }
                _ => (Test::Name(word), names),
            };
            compound.tests.push(test);
            *count += 1;
        }
        selector.compounds.push(compound);
        selector
    }
}

/// The elements that pass each test, in order.
pub(super) struct Index<'a> {
    tree: &'a Tree<'a>,
    passing: HashMap<Test<'a>, Vec<usize>>,
}

impl<'a> Index<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, budget: &Budget) -> Result<Self> {
        let mut passing = HashMap::<_, Vec<_>>::new();
        for (index, element) in tree.elements.iter().enumerate() {
            let classes = tree.value(index, "class").unwrap_or_default().split_ascii_whitespace();
            let id = tree.value(index, "id").map(Test::Id);
            for class in classes.map(Test::Class) {
                budget.part()?;
                passing.entry(class).or_default().push(index);
            }
            id.into_iter()
                .chain([Test::Name(element.name)])
                .for_each(|test| passing.entry(test).or_default().push(index));
        }
        Ok(Self { tree, passing })
    }

    pub(super) fn with_id(&self, id: &str) -> Option<usize> {
        self.passing(Test::Id(id)).first().copied()
    }

    fn passing<'t>(&'t self, test: Test<'t>) -> &'t [usize] {
        let passing: &HashMap<Test<'t>, _> = &self.passing;
        passing.get(&test).map_or(&[], Vec::as_slice)
    }

    pub(super) fn matching(&self, selector: &Selector<'_>, budget: &Budget) -> Result<Vec<usize>> {
        let lists =
            Vec::from_iter(selector.compounds.iter().map(|compound| {
                Vec::from_iter(compound.tests.iter().map(|&test| self.passing(test)))
            }));
        let passes = |compound: usize, element: usize| -> Result<bool> {
            budget.steps(1 + lists[compound].len())?;
            Ok(lists[compound].iter().all(|list| list.binary_search(&element).is_ok()))
        };
        let last = lists.len() - 1;
        let candidates = match lists[last].iter().min_by_key(|list| list.len()) {
            Some(fewest) => fewest.to_vec(),
            None => Vec::from_iter(0..self.tree.elements.len()),
        };
        // Compounds that `>` joins fit as one. Gives the first of them and its element, if they do.
        let fit = |mut compound: usize, mut element: usize| -> Result<Option<(usize, usize)>> {
            while passes(compound, element)? {
                if compound == 0 || !selector.compounds[compound].is_child {
                    return Ok(Some((compound, element)));
                }
                let Some(parent) = self.tree.elements[element].parent else { break };
                (compound, element) = (compound - 1, parent);
            }
            Ok(None)
        };
        let mut matching = Vec::new();
        for candidate in candidates {
            let mut reached = fit(last, candidate)?;
            // The nearest ancestor that fits leaves the most for the rest, so there is no going back.
            while let Some((compound @ 1.., element)) = reached {
                let mut fits = self.tree.ancestors(element).map(|above| fit(compound - 1, above));
                reached = fits.find_map(Result::transpose).transpose()?;
            }
            matching.extend(reached.and(Some(candidate)));
        }
        Ok(matching)
    }
}
