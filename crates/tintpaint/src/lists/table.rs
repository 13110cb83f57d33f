//! Finding the name and the colour in the rows of a CSV list.

use super::NamedColor;
use crate::error::Result;
use crate::{Color, Error};

const NAME_HEADINGS: &[&str] = &["name", "label", "title", "variant", "nom", "nombre", "nome"];
const COLOR_HEADINGS: &[&str] = &[
    "hex", "rgb", "html", "css", "colour", "color", "colours", "colors", "value", "code", "farbe",
    "couleur",
];

/// How the rows of a CSV list are laid out.
pub(super) struct Table {
    delimiter: u8,
    /// The header's row, and the columns that it gives for the name and the colour.
    header: Option<(usize, Option<usize>, usize)>,
}

impl Table {
    pub(super) fn detect(rows: &[(usize, &str)]) -> Self {
        let rows_split_by = |&delimiter: &u8| {
            rows.iter().filter(|(_, line)| cells(line, delimiter).len() > 1).count()
        };
        // The last of equals wins, and a comma is the likeliest to be part of a name.
        let delimiter = (*b",|;\t").into_iter().max_by_key(rows_split_by).unwrap_or(b',');
        // Only a title can stand above a header, and a title holds no colour.
        let top = rows.iter().take(8).map(|(_, line)| cells(line, delimiter));
        let top = top.take_while(|cells| cells.iter().all(|cell| cell.parse::<Color>().is_err()));
        let header = top
            .enumerate()
            .filter_map(|(row, headings)| {
                let below = rows.get(row + 1).map(|(_, line)| cells(line, delimiter));
                read_header(&headings, &below.unwrap_or_default())
                    .map(|(name, color)| (row, name, color))
            })
            .last();
        Self { delimiter, header }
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
            (None, &[text, name]) if is_in_numbers(text) && !is_in_numbers(name) => (name, text),
            (None, &[name, text]) => (name, text),
            (None, _) => {
                return Err(Error::usage(format!(
                    "{line:?} has {} cells; give a name and a colour, or head those columns Name and Colour",
                    filled.len()
                )));
            }
        };
        if text.len() < 6 && !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::usage(format!(
                "{text:?} may be hex that lost its leading zeros in a spreadsheet; write it with a #"
            )));
        }
        let unnamed: NamedColor = text.parse()?;
        Ok(Some(if name.is_empty() { unnamed } else { NamedColor::new(name, unnamed.color) }))
    }
}

/// Whether `cell` can only be meant as a colour: `Navy` may be a name, and `104233` a stock number.
fn is_in_numbers(cell: &str) -> bool {
    cell.contains(['#', '(']) && cell.parse::<Color>().is_ok()
}

/// The columns of the name and the colour, if these cells are headings over the cells `below`.
fn read_header(headings: &[String], below: &[String]) -> Option<(Option<usize>, usize)> {
    // A cell with a digit or a # is a mistyped colour, not a heading.
    if headings.iter().any(|cell| cell.contains(|c: char| c == '#' || c.is_ascii_digit())) {
        return None;
    }
    let columns_headed = |words: &[&str]| -> Vec<usize> {
        let has = |column: usize, word: &str| {
            headings[column]
                .split(|c: char| !c.is_alphabetic())
                .any(|part| part.eq_ignore_ascii_case(word))
        };
        words
            .iter()
            .flat_map(|word| (0..headings.len()).filter(move |&column| has(column, word)))
            .collect()
    };
    let name = columns_headed(NAME_HEADINGS).first().copied();
    let mut candidates = columns_headed(COLOR_HEADINGS);
    candidates.retain(|&column| Some(column) != name);
    let likeliest = *candidates.first()?;

    // A column headed "Colour" often holds names, with the numbers beside it.
    if name.is_none() && headings.len() == 2 {
        candidates.push(1 - likeliest);
    }
    let in_numbers = |column: &usize| below.get(*column).is_some_and(|cell| is_in_numbers(cell));
    let is_bare_hex =
        below.get(likeliest).is_some_and(|cell| u32::from_str_radix(cell, 16).is_ok());
    let color =
        candidates.into_iter().find(in_numbers).filter(|_| !is_bare_hex).unwrap_or(likeliest);
    let other = (0..headings.len()).find(|&column| column != color && !headings[column].is_empty());
    Some((name.or((color != likeliest).then_some(likeliest)).or(other), color))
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
