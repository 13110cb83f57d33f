//! Telling a list's header row from its data, and which columns it names.

use super::cell::{is_bare_hex, is_color, is_in_numbers, is_lettered_hex, looks_like_hex, words};
use super::rows::{Row, column_of};

const NAME_HEADINGS: &[&str] = &["name", "label", "title", "variant", "nom", "nombre", "nome"];
const COLOR_HEADINGS: &[&str] = &[
    "hex",
    "hexadecimal",
    "rgb",
    "html",
    "css",
    "colour",
    "color",
    "colours",
    "colors",
    "value",
    "code",
    "farbe",
    "couleur",
];

/// Under these, `#104233` and `10A233` number things and are no colours.
const NUMBER_HEADINGS: &[&str] =
    &["item", "sku", "product", "article", "order", "style", "part", "id", "ref", "no", "number"];

#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub(super) name: Option<usize>,
    pub(super) color: usize,
}

/// `None` unless these cells are headings over the rows `below`.
pub(super) fn read_header(headings: &[String], below: &[Row]) -> Option<Columns> {
    let under = |column| column_of(below, column).filter(|cell| !cell.is_empty());
    let mostly = |column: usize, test: fn(&str) -> bool| {
        2 * under(column).filter(|cell| test(cell)).count() > under(column).count()
    };
    let columns = 0..headings.len();
    // A colour above other colours is one of them, whatever stands beside it.
    let is_datum = |column: usize| {
        let heading = &headings[column];
        looks_like_hex(heading)
            || is_in_numbers(heading)
            || is_color(heading) && mostly(column, is_color)
    };
    if columns.clone().any(is_datum) {
        return None;
    }
    let headed = |wanted: &[&str]| columns_headed(headings, wanted);
    let name = headed(NAME_HEADINGS).first().copied();
    let mut candidates = headed(COLOR_HEADINGS);
    candidates.retain(|&column| Some(column) != name);
    let likeliest = *candidates.first()?;

    // A column headed "Colour" often holds names, with the numbers beside it. Digits alone count
    // only under a heading that says hex, since "Code" may head stock numbers.
    let is_exact = |&column: &usize| {
        let has_letters = under(column).any(is_lettered_hex);
        let is_headed = column == likeliest || candidates.contains(&column) && has_letters;
        mostly(column, is_in_numbers)
            || is_headed && mostly(column, |cell| is_bare_hex(cell) || is_in_numbers(cell))
    };
    let (numbering, sure) = (headed(NUMBER_HEADINGS), headed(&["hex", "rgb", "colour", "color"]));
    let is_numbering = |column: &usize| {
        (numbering.contains(column) || headings[*column].contains('#')) && !sure.contains(column)
    };
    let others = columns.clone().filter(|&column| Some(column) != name);
    let mut rivals =
        candidates.iter().copied().chain(others).filter(|column| !is_numbering(column));
    let color = rivals.find(is_exact).unwrap_or(likeliest);
    // With a digit or a colour in it, the row may be a name and its colour, such as `Colour 1,red`.
    let is_doubtful =
        headings.iter().any(|cell| is_color(cell) || cell.contains(|c: char| c.is_ascii_digit()));
    if is_doubtful && (is_color(&headings[color]) || !under(color).any(is_color)) {
        return None;
    }
    let mut others = columns.filter(|&column| column != color && !headings[column].is_empty());
    let name = name.or((color != likeliest).then_some(likeliest)).or(others.next());
    Some(Columns { name, color })
}

/// The columns whose headings have one of the `wanted` words, in the order of those words.
fn columns_headed(headings: &[String], wanted: &[&str]) -> Vec<usize> {
    let with = |word| (0..headings.len()).filter(move |&column| has_word(&headings[column], word));
    wanted.iter().copied().flat_map(with).collect()
}

/// `hexcode` and `RGBvalue` are two words as well.
fn has_word(heading: &str, word: &str) -> bool {
    let may_adjoin = |other: &&str| {
        other.is_empty() || COLOR_HEADINGS.contains(other) || NAME_HEADINGS.contains(other)
    };
    let heading = heading.replace(|c: char| c.is_ascii_digit(), " ");
    [words(&heading), words(&heading.to_lowercase())].iter().flatten().any(|found| {
        [found.strip_prefix(word), found.strip_suffix(word)].iter().flatten().any(may_adjoin)
    })
}
