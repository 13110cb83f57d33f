//! Finding the name and the colour in the rows of a CSV list.

use super::cell::{
    NamedColor, is_bare_hex, is_color, is_in_numbers, is_lettered_hex, looks_like_hex, read_color,
    words,
};
use super::rows::{Row, TOP_ROWS, column_of};
use crate::{Error, Result};

/// How many rows below a header show what its columns hold.
const SAMPLED_ROWS: usize = 64;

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
struct Columns {
    name: Option<usize>,
    color: usize,
}

/// How the rows of a CSV list are laid out.
pub(super) struct Table {
    /// If there is a header.
    columns: Option<Columns>,
    /// Those above it are titles and the header.
    pub(super) first_row: usize,
    /// With no header, whether the colours come before the names.
    color_first: bool,
}

impl Table {
    pub(super) fn detect(rows: &[Row]) -> Self {
        let rows = &rows[..rows.len().min(TOP_ROWS + SAMPLED_ROWS)];
        let has_hex = |column| {
            column_of(rows, column).any(|cell| is_in_numbers(cell) || is_lettered_hex(cell))
        };
        let color_first = has_hex(0) && !has_hex(1) && column_of(rows, 0).all(is_color);
        let mut table = Self { columns: None, first_row: 0, color_first };
        for (index, row) in rows.iter().enumerate().take(TOP_ROWS) {
            match read_header(&row.cells, &rows[index + 1..]) {
                columns @ Some(_) => table = Self { columns, first_row: index + 1, color_first },
                // Only a title can stand above a header, and a title holds no colour.
                None if row.cells.iter().any(|cell| is_color(cell)) => break,
                None => {}
            }
        }
        table
    }

    /// Whether the first row, which starts like a remark, heads the rest, as `# Item,Name,Hex` does.
    pub(super) fn starts_with_header(rows: &[Row]) -> bool {
        let [top, below, ..] = rows else { return false };
        top.cells.len() > 2
            && top.cells.len() == below.cells.len()
            && Self::detect(rows).first_row == 1
    }

    pub(super) fn read(&self, Row { text: line, cells, .. }: &Row) -> Result<NamedColor> {
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        let filled: Vec<&str> =
            cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
        let (name, text) = match (self.columns, &filled[..]) {
            (Some(columns), _) => (columns.name.map_or("", cell), cell(columns.color)),
            (None, &[text]) => ("", text),
            (None, &[text, name])
                if self.color_first || is_in_numbers(text) && !is_in_numbers(name) =>
            {
                (name, text)
            }
            (None, &[name, text]) => (name, text),
            (None, _) => {
                return Err(Error::usage(format!(
                    "{line:?} has {} cells; give a name and a colour, or head those columns Name and Colour",
                    filled.len()
                )));
            }
        };
        let unnamed = read_color(text)?;
        Ok(if name.is_empty() { unnamed } else { NamedColor::new(name, unnamed.color) })
    }
}

/// `None` unless these cells are headings over the rows `below`.
fn read_header(headings: &[String], below: &[Row]) -> Option<Columns> {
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
