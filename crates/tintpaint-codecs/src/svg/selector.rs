//! Which elements a rule is for. Names, ids, classes and descent are followed, and the rest may hold.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::css::{next_outside, past_blanks, past_token, past_word};
use super::limits::Budget;
use super::tree::Tree;
use crate::Result;
use crate::picture::{make_room, try_push};

/// What CSS calls a simple selector.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Test<'a> {
    Id(&'a str),
    Class(&'a str),
    Name(&'a str),
}

#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Compound<'a> {
    tests: Vec<Test<'a>>,
    /// Whether the compound before it is for its parent, rather than any ancestor.
    is_child: bool,
}

pub(super) struct Selector<'a> {
    /// All that decides which elements it may be for.
    pub(super) compounds: Vec<Compound<'a>>,
    /// Whether it has nothing else, such as `:hover`, that could rule an element out.
    pub(super) is_sure: bool,
    /// Ids, classes and names.
    pub(super) specificity: [usize; 3],
}

impl<'a> Selector<'a> {
    pub(super) fn list(text: &'a str) -> impl Iterator<Item = Self> {
        // No real one is nearly this long, and each byte takes about a hundred to hold.
        const MAX_LEN: usize = 4096;
        let mut start = 0;
        let texts = std::iter::from_fn(move || {
            let end = (start < text.len()).then(|| next_outside(text, start, b","))?;
            Some(text[std::mem::replace(&mut start, end + 1)..end].trim())
        });
        texts.filter(|text| text.len() <= MAX_LEN).map(Self::parse)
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
type Passing<'a> = HashMap<Test<'a>, Vec<usize>>;

/// Finds elements by id, by link and by selector.
pub(super) struct Index<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) budget: &'a Budget,
    /// Made when it is first needed, which for most icons is never.
    passing: OnceCell<Passing<'a>>,
}

impl<'a> Index<'a> {
    pub(super) const fn new(tree: &'a Tree<'a>, budget: &'a Budget) -> Self {
        Self { tree, budget, passing: OnceCell::new() }
    }

    /// The element that `url` names, if it is in this file.
    pub(super) fn named(&self, url: &str) -> Result<Option<usize>> {
        let Some(id) = url.trim().strip_prefix('#') else { return Ok(None) };
        Ok(self.passing(Test::Id(id))?.first().copied())
    }

    /// The element that its `href` names.
    pub(super) fn linked(&self, element: usize) -> Result<Option<usize>> {
        let href =
            self.tree.value(element, "href").filter(|_| self.tree.elements[element].name != "a");
        href.map_or(Ok(None), |url| self.named(url))
    }

    fn build(&self) -> Result<Passing<'a>> {
        let Self { tree, budget, .. } = self;
        let mut passing = Passing::new();
        for (index, element) in tree.elements.iter().enumerate() {
            let classes = tree.value(index, "class").unwrap_or_default().split_ascii_whitespace();
            let id = tree.value(index, "id").map(Test::Id);
            for test in classes.map(Test::Class).chain(id).chain([Test::Name(element.name)]) {
                if matches!(test, Test::Class(_)) {
                    budget.item()?;
                }
                // A full table moves into one of twice the size, an eighth of which stays empty.
                let is_full = passing.len() == passing.capacity();
                let bytes = 3 * passing.len() * size_of::<(Test<'_>, Vec<usize>)>();
                let _room = is_full.then(|| make_room(bytes)).transpose()?;
                try_push(passing.entry(test).or_default(), index)?;
            }
        }
        Ok(passing)
    }

    fn passing<'t>(&'t self, test: Test<'t>) -> Result<&'t [usize]> {
        let passing: &Passing<'t> = match self.passing.get() {
            Some(passing) => passing,
            None => {
                let built = self.build()?;
                self.passing.get_or_init(|| built)
            }
        };
        Ok(passing.get(&test).map_or(&[], Vec::as_slice))
    }

    pub(super) fn matching(&self, compounds: &[Compound<'_>]) -> Result<Vec<usize>> {
        let lists = compounds.iter().map(|own| own.tests.iter().map(|&test| self.passing(test)));
        let lists: Vec<Vec<_>> = lists.map(Iterator::collect).collect::<Result<_>>()?;
        let passes = |compound: usize, element: usize| -> Result<bool> {
            self.budget.steps(1 + lists[compound].len())?;
            Ok(lists[compound].iter().all(|list| list.binary_search(&element).is_ok()))
        };
        let last = lists.len() - 1;
        let candidates = self.candidates(&lists)?;
        // Compounds that `>` joins fit as one. Gives the first of them and its element, if they do.
        let fit = |mut compound: usize, mut element: usize| -> Result<Option<(usize, usize)>> {
            while passes(compound, element)? {
                if compound == 0 || !compounds[compound].is_child {
                    return Ok(Some((compound, element)));
                }
                let Some(parent) = self.tree.elements[element].parent else { break };
                compound -= 1;
                element = parent;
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

    /// Few elements, among which are all that a selector is for. `lists` has those that pass each test
    /// of each compound.
    ///
    /// They pass the rarest test of the last compound. Where an earlier compound narrows them further,
    /// as in `#id path`, they also lie inside an element that passes its rarest.
    fn candidates(&self, lists: &[Vec<&[usize]>]) -> Result<Vec<usize>> {
        let elements = &self.tree.elements;
        let mut rarest = lists.iter().map(|own| own.iter().copied().min_by_key(|list| list.len()));
        let subjects = rarest.next_back().flatten();
        // Where an element would stand among those.
        let place = |element: usize| {
            subjects.map_or(element, |list| list.partition_point(|&other| other < element))
        };
        let mut ancestors = Vec::from_iter(rarest.flatten());
        ancestors.sort_unstable_by_key(|list| list.len());

        let mut fewest = place(elements.len());
        let mut stretches = Vec::from_iter(std::iter::once(0..fewest));
        for list in ancestors {
            if list.len() >= fewest {
                break;
            }
            self.budget.steps(list.len())?;
            let (mut inside, mut end) = (Vec::new(), 0);
            for &above in list {
                // One that lies inside another adds nothing.
                if above >= end {
                    end = elements[above].end;
                    inside.push(place(above + 1)..place(end));
                }
            }
            let count = inside.iter().map(ExactSizeIterator::len).sum();
            if count < fewest {
                fewest = count;
                stretches = inside;
            }
        }
        let places = stretches.into_iter().flatten();
        Ok(places.map(|place| subjects.map_or(place, |list| list[place])).collect())
    }
}
