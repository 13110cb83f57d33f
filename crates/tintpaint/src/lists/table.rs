//! Finding the name and the colour in the rows of a CSV list.

use super::NamedColor;
use crate::error::Result;
use crate::words::words;
use crate::{Color, Error};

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

/// How far down a header may be, and how many rows below it show what its columns hold.
const TOP_ROWS: usize = 8;
const SAMPLED_ROWS: usize = 64;

/// How the rows of a CSV list are laid out.
pub(super) struct Table {
    delimiter: u8,
    /// The header's row, and the columns that it gives for the name and the colour.
    header: Option<(usize, Option<usize>, usize)>,
    /// With no header, whether the colours come before the names.
    color_first: bool,
}

impl Table {
    pub(super) fn detect(rows: &[(usize, &str)]) -> Self {
        let rows_split_by = |&delimiter: &u8| {
            rows.iter().filter(|(_, line)| cells(line, delimiter).len() > 1).count()
        };
        // The last of equals wins, and a comma is the likeliest to be part of a name.
        let delimiter = (*b",|;\t").into_iter().max_by_key(rows_split_by).unwrap_or(b',');
        let all: Vec<_> = rows
            .iter()
            .take(TOP_ROWS + SAMPLED_ROWS)
            .map(|(_, line)| cells(line, delimiter))
            .collect();
        let mut header = None;
        for (row, cells) in all.iter().enumerate().take(TOP_ROWS) {
            match read_header(cells, &all[row + 1..]) {
                Some((name, color)) => header = Some((row, name, color)),
                // Only a title can stand above a header, and a title holds no colour.
                None if cells.iter().any(|cell| is_color(cell)) => break,
                None => {}
            }
        }
        let has_hex = |column: usize| {
            all.iter()
                .filter_map(|row| row.get(column))
                .any(|cell| is_in_numbers(cell) || is_lettered_hex(cell))
        };
        Self {
            delimiter,
            header,
            color_first: has_hex(0)
                && !has_hex(1)
                && all.iter().all(|row| row.first().is_some_and(|cell| is_color(cell))),
        }
    }

    /// Whether `line`, which starts like a remark, is really the header of `rows`, as `# Item,Name,Hex` is.
    pub(super) fn is_headed_by(line: &str, rows: &[(usize, &str)]) -> bool {
        let table = Self::detect(&[&[(0, line)], rows].concat());
        let width = |line| cells(line, table.delimiter).len();
        matches!(table.header, Some((0, ..)))
            && width(line) > 2
            && rows.first().is_some_and(|(_, below)| width(below) == width(line))
    }

    pub(super) fn read(&self, row: usize, line: &str) -> Result<Option<NamedColor>> {
        let cells = cells(line, self.delimiter);
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        let filled: Vec<&str> =
            cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
        let (name, text) = match (self.header, &filled[..]) {
            (Some((header, ..)), _) if row <= header => return Ok(None),
            (Some((_, name, color)), _) => (name.map_or("", cell), cell(color)),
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
        if may_have_lost_zeros(text) {
            return Err(Error::usage(format!(
                "{text:?} may be hex that lost its leading zeros in a spreadsheet; write it with a #"
            )));
        }
        let unnamed: NamedColor = text.parse()?;
        Ok(Some(if name.is_empty() { unnamed } else { NamedColor::new(name, unnamed.color) }))
    }
}

fn is_color(cell: &str) -> bool {
    !may_have_lost_zeros(cell) && cell.parse::<Color>().is_ok()
}

fn may_have_lost_zeros(cell: &str) -> bool {
    (1..6).contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Six hex digits with no `#`, which may also be a stock number.
fn is_bare_hex(cell: &str) -> bool {
    cell.len() == 6 && cell.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn is_lettered_hex(cell: &str) -> bool {
    is_bare_hex(cell) && cell.parse::<u32>().is_err()
}

/// Whether `cell` can only be meant as a colour: `Navy` may be a name, and `104233` a stock number.
fn is_in_numbers(cell: &str) -> bool {
    cell.contains(['#', '(']) && cell.parse::<Color>().is_ok()
}

/// Whether `cell` is meant as hex, even if it is mistyped. `#` and `#Items` are headings.
fn looks_like_hex(cell: &str) -> bool {
    cell.strip_prefix('#')
        .is_some_and(|digits| digits.contains(|c: char| c.is_ascii_digit()) || is_in_numbers(cell))
}

/// The columns of the name and the colour, if these cells are headings over the rows `below`.
fn read_header(headings: &[String], below: &[Vec<String>]) -> Option<(Option<usize>, usize)> {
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

/// The trimmed cells of a row. A delimiter inside `rgb(…)` splits nothing, even without quotes.
fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(256)
        .from_reader(line.as_bytes());
    let mut cells: Vec<String> = Vec::new();
    for cell in &reader.records().next().and_then(|record| record.ok()).unwrap_or_default() {
        match cells.last_mut().filter(|open| open.contains('(') && !open.contains(')')) {
            Some(open) => open.extend([",", cell]),
            None => cells.push(cell.to_owned()),
        }
    }
    let tidy = |cell: &String| {
        let cell = cell.trim();
        cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell).to_owned()
    };
    cells.iter().map(tidy).collect()
}
