//! Writes a free MPS file that CPLEX and Gurobi read too.

use std::collections::HashSet;
use std::io::{self, Write};

use nondom_core::{Constraint, Model, Sense, Variable};

use super::fields::heading;
use super::general_writer;
use crate::error::{WriteError, quoted};
use crate::general::take_semi_continuous;
use crate::names::with_legal_names;
use crate::number::Exact;
use crate::printable::is_control;
use crate::writing::{attributes_of, split_ranges};

/// The model is normalized.
pub(crate) fn write(model: &Model, out: &mut dyn Write) -> Result<Vec<String>, WriteError> {
    let mut model = model.clone();
    let has_split = split_ranges(&mut model, |row| !row.products.is_empty());
    let (mut model, mut notes) = with_legal_names(&model, legal);
    if has_split {
        notes.push("each quadratic range row became two rows, because CPLEX misreads one".into());
    }
    let semi_continuous = take_semi_continuous(&mut model);
    general_writer::add_conditional_rows(&mut model);
    if let Some(row) = model.constraints.iter().find(|row| row.lower > row.upper) {
        return Err(WriteError::Unfit(format!("MPS cannot hold the row {}, whose bounds cross", quoted(&row.name))));
    }
    if model.objectives.is_empty() && model.constraints.is_empty() && !model.variables.is_empty() {
        return Err(WriteError::Unfit("MPS cannot hold variables without any row or objective".into()));
    }
    writeln!(out, "{}", format!("NAME          {}", model.name).trim_end())?;
    let sense = model.objectives.first().map_or(Sense::Min, |objective| objective.sense);
    if sense == Sense::Max {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS")?;
    for objective in &model.objectives {
        // Without these four numbers, CPLEX and Gurobi drop every N row but the first.
        let attributes = attributes_of(objective, sense).map(|number| format!("  {number}")).concat();
        writeln!(out, " N  {}{}", objective.name, if model.objectives.len() > 1 { &attributes } else { "" })?;
    }
    for row in &model.constraints {
        writeln!(out, " {}  {}", side_of(row).0, row.name)?;
    }
    columns(&model, out)?;
    let [sides, ranges, bound_set] = ["rhs", "range", "bound"].map(|stem| set_name(&model, stem));
    writeln!(out, "RHS")?;
    let constants = model.objectives.iter().map(|objective| (&objective.name, -objective.constant));
    for (name, value) in constants.chain(model.constraints.iter().map(|row| (&row.name, side_of(row).1))) {
        if value != 0.0 {
            entry(out, "", &sides, name, value)?;
        }
    }
    let widths = model.constraints.iter().map(|row| (&row.name, row.upper - row.lower));
    for (index, (name, width)) in widths.filter(|(_, width)| width.is_finite() && *width > 0.0).enumerate() {
        if index == 0 {
            writeln!(out, "RANGES")?;
        }
        entry(out, "", &ranges, name, width)?;
    }
    writeln!(out, "BOUNDS")?;
    for (column, variable) in model.variables.iter().enumerate() {
        if semi_continuous.binary_search(&column).is_ok() {
            entry(out, "LO", &bound_set, &variable.name, variable.lower.max(-1e30))?;
            entry(out, "SC", &bound_set, &variable.name, variable.upper.min(1e30))?;
        } else {
            bounds(variable, &bound_set, out)?;
        }
    }
    // Gurobi takes these sections in no other order.
    let [sets, indicators, functions] = general_writer::sections(&model);
    write!(out, "{sets}")?;
    products(&model, out)?;
    writeln!(out, "{indicators}{functions}ENDATA")?;
    Ok(notes)
}

/// HiGHS takes a set that has the name of a row or a column for that row or column.
fn set_name(model: &Model, stem: &str) -> String {
    let rows = model.objectives.iter().map(|own| &own.name).chain(model.constraints.iter().map(|row| &row.name));
    let names = rows.chain(model.variables.iter().map(|variable| &variable.name));
    let taken: HashSet<&String> = names.filter(|name| name.starts_with(stem)).collect();
    let mut name = stem.to_owned();
    let mut suffix = 1;
    while taken.contains(&name) {
        suffix += 1;
        name = format!("{stem}{suffix}");
    }
    name
}

/// Other readers know quadratic terms only in the first objective and in constraints.
fn products(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let objectives = model.objectives.iter().map(|objective| (&objective.name, &objective.products));
    let sums = objectives.chain(model.constraints.iter().map(|row| (&row.name, &row.products))).enumerate();
    for (index, (name, products)) in sums.filter(|(_, sum)| !sum.1.is_empty()) {
        let is_first = index == 0 && !model.objectives.is_empty();
        if is_first { writeln!(out, "QMATRIX") } else { writeln!(out, "QCMATRIX   {name}") }?;
        let factor = if is_first { 2.0 } else { 1.0 };
        for &(a, b, value) in products {
            let halves = if a == b { vec![(a, a, value)] } else { vec![(a, b, value / 2.0), (b, a, value / 2.0)] };
            for (a, b, value) in halves {
                entry(out, "", &model.variables[a].name, &model.variables[b].name, factor * value)?;
            }
        }
    }
    Ok(())
}

/// The row's type and right-hand side. A range hangs from its smaller end, whose digits a sum would lose.
fn side_of(row: &Constraint) -> (char, f64) {
    match (row.lower, row.upper) {
        (lower, upper) if lower == upper => ('E', lower),
        (lower, upper) if lower.abs() < upper.abs() => ('G', lower),
        (_, upper) => ('L', upper.min(1e30)),
    }
}

fn entry(out: &mut dyn Write, kind: &str, first: &str, second: &str, value: f64) -> io::Result<()> {
    writeln!(out, " {kind:2} {first:8}  {second:8}  {}", Exact(value))
}

fn columns(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let objectives = model.objectives.iter().map(|objective| (&objective.name, &objective.terms));
    let rows = objectives.chain(model.constraints.iter().map(|row| (&row.name, &row.terms)));
    let mut entries = vec![Vec::new(); model.variables.len()];
    for (name, terms) in rows.clone() {
        terms.iter().for_each(|&(column, value)| entries[column].push((name, value)));
    }
    let marker = |out: &mut dyn Write, kind: &str| writeln!(out, "    MARKER    'MARKER'                 '{kind}'");
    writeln!(out, "COLUMNS")?;
    let mut in_integers = false;
    for (variable, mut entries) in model.variables.iter().zip(entries) {
        if variable.integer != in_integers {
            in_integers = variable.integer;
            marker(out, if in_integers { "INTORG" } else { "INTEND" })?;
        }
        if entries.is_empty() {
            entries.extend(rows.clone().next().map(|(name, _)| (name, 0.0)));
        }
        entries.into_iter().try_for_each(|(row, value)| entry(out, "", &variable.name, row, value))?;
    }
    if in_integers { marker(out, "INTEND") } else { Ok(()) }
}

/// States every bound on which readers' defaults differ.
fn bounds(variable: &Variable, set: &str, out: &mut dyn Write) -> io::Result<()> {
    let Variable { name, lower, upper, .. } = variable;
    let bare = |out: &mut dyn Write, kind: &str| writeln!(out, " {kind} {set:8}  {name}");
    if variable.is_binary() {
        return bare(out, "BV");
    }
    match (*lower, *upper) {
        (f64::NEG_INFINITY, f64::INFINITY) => return bare(out, "FR"),
        (lower, upper) if lower == upper => return entry(out, "FX", set, name, lower),
        (f64::NEG_INFINITY, _) => bare(out, "MI")?,
        (lower, upper) if lower != 0.0 || upper < 0.0 => entry(out, "LO", set, name, lower)?,
        _ => {}
    }
    match *upper {
        f64::INFINITY if variable.integer => bare(out, "PL"),
        f64::INFINITY => Ok(()),
        upper => entry(out, "UP", set, name, upper),
    }
}

pub(crate) fn legal(name: &str) -> String {
    let name = name.replace(|c: char| c.is_whitespace() || is_control(c) || "−\u{feff}\u{200b}".contains(c), "_");
    let confusing = name.is_empty() || name.starts_with(['$', '*', '\'']) || heading(&name).is_some();
    if confusing { format!("_{name}") } else { name }
}
