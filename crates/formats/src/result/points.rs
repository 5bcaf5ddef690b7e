//! A table of points in objective space, as a spreadsheet, pandas or NumPy saves it.

use crate::error::{Fault, ReadError, quoted};
use crate::number;
use crate::result::csv_text;
use crate::text::{model_text, numbered_lines};

/// Reads a row for each point, with commas, semicolons, tabs or blanks between the values. Errors cite `name`.
///
/// Where the first row names every objective, other columns are passed over. Otherwise the columns are the objectives in
/// their order. Beside semicolons, a comma is a decimal point.
pub fn read_points(bytes: &[u8], name: &str, objectives: &[&str]) -> Result<Vec<Vec<f64>>, ReadError> {
    model_text(bytes).and_then(|text| points(&text, objectives)).map_err(|fault| fault.in_file(name))
}

/// With the number of its line.
type Row = (usize, Vec<String>);

fn points(text: &str, objectives: &[&str]) -> Result<Vec<Vec<f64>>, Fault> {
    let lines = numbered_lines(text).filter(|(_, line)| !line.trim().is_empty());
    let last = lines.clone().filter(|(_, line)| !line.starts_with('#')).last();
    let separator =
        [b';', b'\t', b','].into_iter().find(|&own| last.is_some_and(|last| last.1.contains(char::from(own))));
    let value = |cell: &str, line: usize| {
        let text = if separator == Some(b';') { cell.replace(',', ".") } else { cell.into() };
        let value = number::parse(&text, line)?;
        value.is_finite().then_some(value).ok_or_else(|| Fault::at(line, format!("{} is not finite", quoted(cell))))
    };

    let mut columns = None;
    let mut points = Vec::new();
    for (line, text) in lines {
        // NumPy writes its header as a comment.
        let is_comment =
            text.starts_with('#') && !cells(text, separator).first().is_some_and(|own| is_an_error_value(own));
        let row: Row = (line, cells(if is_comment { text.trim_start_matches('#') } else { text }, separator));
        let is_text = row.1.iter().any(|cell| value(cell, line).is_err());
        if is_comment || (columns.is_none() && is_text) {
            let named = named_columns(&row, objectives);
            columns = columns.or(if is_comment { named } else { Some(header(&row, named, objectives)?) });
        } else if row.1.iter().any(|cell| !cell.is_empty()) {
            let (places, width) = columns.get_or_insert_with(|| ((0..objectives.len()).collect(), objectives.len()));
            if row.1.len() != *width {
                return Err(Fault::at(line, format!("expected {width} values, found {}", row.1.len())));
            }
            points.push(places.iter().map(|&place| value(&row.1[place], line)).collect::<Result<_, _>>()?);
        }
    }
    if points.is_empty() { Err(Fault::whole("it holds no point")) } else { Ok(points) }
}

/// A spreadsheet's, such as `#DIV/0!` or `#N/A`. Such a row is a point that cannot be read, and no comment.
fn is_an_error_value(cell: &str) -> bool {
    let is_shouted = !cell.contains(|own: char| own.is_lowercase() || own.is_whitespace());
    is_shouted && (cell.ends_with(['!', '?']) || ["#N/A", "#NV", "#N/D"].contains(&cell))
}

fn cells(line: &str, separator: Option<u8>) -> Vec<String> {
    let Some(separator) = separator else { return line.split_whitespace().map(String::from).collect() };
    let mut table = csv::ReaderBuilder::new();
    table.delimiter(separator).has_headers(false).trim(csv::Trim::All).buffer_capacity(line.len() + 1);
    let record = table.from_reader(line.as_bytes()).into_records().flatten().next();
    record.iter().flatten().map(String::from).collect()
}

/// The place of each objective, and the number of columns.
type Columns = (Vec<usize>, usize);

fn named_columns((_, cells): &Row, objectives: &[&str]) -> Option<Columns> {
    let exactly = |name: &&str| cells.iter().position(|cell| cell == name || *cell == csv_text(name));
    let place = |name: &&str| exactly(name).or_else(|| cells.iter().position(|cell| cell.eq_ignore_ascii_case(name)));
    let places: Vec<usize> = objectives.iter().map(place).collect::<Option<_>>()?;
    (1..places.len()).all(|count| !places[..count].contains(&places[count])).then_some((places, cells.len()))
}

/// Other names, such as `f1` and `f2`, stand for the objectives in their order. pandas gives its index no name.
fn header((line, cells): &Row, named: Option<Columns>, objectives: &[&str]) -> Result<Columns, Fault> {
    let places: Vec<usize> = (0..cells.len()).filter(|&place| !cells[place].is_empty()).collect();
    let is_foreign = |cell: &String| !objectives.iter().any(|name| name.eq_ignore_ascii_case(cell));
    let has_text = cells.iter().all(|cell| cell.parse::<f64>().is_err()) || cells[0].is_empty();
    let in_order =
        (places.len() == objectives.len() && has_text && cells.iter().all(is_foreign)).then_some((places, cells.len()));
    named.or(in_order).ok_or_else(|| {
        let names: Vec<String> = objectives.iter().map(|name| quoted(name)).collect();
        Fault::at(*line, format!("expected {} numbers, or a header with {}", objectives.len(), names.join(" and ")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spreadsheet_error_is_no_comment_and_a_header_may_be_in_capitals() {
        let read = |text: &str| read_points(text.as_bytes(), "points.csv", &["cost", "co2"]);
        assert_eq!(read("# A RUN!\nCO2,Cost\n1,2\n").unwrap(), [[2.0, 1.0]]);
        for error in ["#DIV/0!", "#N/A", "#NAME?"] {
            assert!(read(&format!("1,2\n{error},3\n")).unwrap_err().to_string().contains(error));
        }
    }
}
