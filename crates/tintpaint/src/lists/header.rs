//! Telling a list's header row from its data, and which columns it names.

use tintpaint_codecs::words;

use super::cell::{is_bare_hex, is_color, is_in_numbers, is_lettered_hex, looks_like_hex};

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

/// The columns of the name and the colour, if these cells are headings over the rows `below`.
pub(super) fn read_header(
    headings: &[String],
    below: &[Vec<String>],
) -> Option<(Option<usize>, usize)> {
    let under = |column: usize| {
        below.iter().filter_map(move |row| row.get(column)).filter(|cell| !cell.is_empty())
    };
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
    let headed = |wanted: &[&str]| -> Vec<usize> {
        let has = |column: usize, word: &str| {
            // `hexcode` and `colorname` are two words as well.
            let is_part = |part: &str| {
                let others = [part.strip_prefix(word), part.strip_suffix(word)];
                let is_heading =
                    |other: &&str| COLOR_HEADINGS.contains(other) || NAME_HEADINGS.contains(other);
                others.iter().flatten().any(|other| other.is_empty() || is_heading(other))
            };
            words(&headings[column].replace(|c: char| c.is_ascii_digit(), " "))
                .iter()
                .any(|part| is_part(part))
        };
        wanted
            .iter()
            .flat_map(|word| columns.clone().filter(move |&column| has(column, word)))
            .collect()
    };
    let name = headed(NAME_HEADINGS).first().copied();
    let mut candidates = headed(COLOR_HEADINGS);
    candidates.retain(|&column| Some(column) != name);
    let likeliest = *candidates.first()?;

    // A column headed "Colour" often holds names, with the numbers beside it. Digits alone count
    // only under a heading that says hex, since "Code" may head stock numbers.
    let is_exact = |&column: &usize| {
        let has_letters = under(column).any(|cell| is_lettered_hex(cell));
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
    if is_doubtful && (is_color(&headings[color]) || !under(color).any(|cell| is_color(cell))) {
        return None;
    }
    let mut others = columns.filter(|&column| column != color && !headings[column].is_empty());
    Some((name.or((color != likeliest).then_some(likeliest)).or(others.next()), color))
}
