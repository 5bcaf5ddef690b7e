//! Writes an LP file that CPLEX and Gurobi read too.

use std::io::{self, Write};

use nondom_core::{Model, Product, Sense, Variable};

use super::general_writer;
use super::keywords::is_reserved;
use super::lines::{relation, terms, wrapped};
use crate::general::take_semi_continuous;
use crate::names::with_legal_names;
use crate::number::Exact;
use crate::printable::is_control;
use crate::writing::{attributes_of, split_ranges};

/// The model is normalized.
pub(crate) fn write(model: &Model, out: &mut dyn Write) -> io::Result<Vec<String>> {
    let mut model = model.clone();
    let semi_continuous = take_semi_continuous(&mut model);
    let has_split = split_ranges(&mut model, |_| true);
    let moved_constants = (model.objectives.len() > 1).then(|| move_constants(&mut model)).flatten();
    let (model, mut notes) = with_legal_names(&model, legal);
    if has_split {
        notes.push("each range row became two rows, because other LP readers have no common syntax for one".into());
    }
    notes.extend(moved_constants);
    if !model.name.is_empty() {
        writeln!(out, "\\ Model {}", model.name)?;
    }
    objectives(&model, out)?;
    writeln!(out, "Subject To")?;
    for row in &model.constraints {
        let end = relation(row.lower, row.upper);
        wrapped(
            out,
            &format!(" {}:", row.name),
            terms(&model, &row.terms).chain(products(&model, &row.products, false)).chain([end]),
        )?;
    }
    general_writer::indicators(&model, out)?;
    bounds(&model, out)?;
    for (heading, binary) in [("Binaries", true), ("Generals", false)] {
        let listed = |variable: &&Variable| variable.integer && variable.is_binary() == binary;
        if model.variables.iter().any(|variable| listed(&variable)) {
            writeln!(out, "{heading}")?;
            wrapped(out, "", model.variables.iter().filter(listed).map(|variable| variable.name.clone()))?;
        }
    }
    general_writer::sections(&model, &semi_continuous, out)?;
    writeln!(out, "End")?;
    Ok(notes)
}

/// Gurobi takes a bare number in an objective for the name of a variable. Returns a note if there was one.
pub(crate) fn move_constants(model: &mut Model) -> Option<String> {
    if model.objectives.iter().all(|objective| objective.constant == 0.0) {
        return None;
    }
    let one = model.add_variable(Variable::continuous("constant", 1.0, 1.0));
    for objective in model.objectives.iter_mut().filter(|objective| objective.constant != 0.0) {
        objective.terms.push((one, std::mem::take(&mut objective.constant)));
    }
    Some("the constants became terms of a variable fixed at 1, because Gurobi misreads bare ones".into())
}

fn objectives(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let sense = model.objectives.first().map_or(Sense::Min, |objective| objective.sense);
    let several = model.objectives.len() > 1;
    let heading = if sense == Sense::Min { "Minimize" } else { "Maximize" };
    writeln!(out, "{heading}{}", if several { " multi-objectives" } else { "" })?;
    let mut used = vec![false; model.variables.len()];
    let all_terms =
        model.objectives.iter().map(|objective| &objective.terms).chain(model.constraints.iter().map(|row| &row.terms));
    all_terms.flatten().for_each(|&(column, _)| used[column] = true);
    // A variable exists only once a sum has named it.
    let mut unused: Vec<(usize, f64)> =
        (0..used.len()).filter(|&column| !used[column]).map(|column| (column, 0.0)).collect();
    for objective in &model.objectives {
        let mut start = format!(" {}:", objective.name);
        if several {
            let [rank, weight, absolute, relative] = attributes_of(objective, sense);
            writeln!(out, "{start} Priority={rank} Weight={weight} AbsTol={absolute} RelTol={relative}")?;
            start = "  ".into();
        }
        let all = [objective.terms.clone(), std::mem::take(&mut unused)].concat();
        let constant = objective.constant;
        let constant =
            (constant != 0.0).then(|| format!("{} {}", if constant < 0.0 { '-' } else { '+' }, Exact(constant.abs())));
        wrapped(out, &start, terms(model, &all).chain(products(model, &objective.products, true)).chain(constant))?;
    }
    Ok(())
}

/// An objective's are doubled, and then halved.
fn products(model: &Model, products: &[Product], in_objective: bool) -> Vec<String> {
    let word = |&(a, b, value): &Product| {
        let (sign, size) =
            (if value < 0.0 { '-' } else { '+' }, Exact(value.abs() * if in_objective { 2.0 } else { 1.0 }));
        let [first, second] = [a, b].map(|column| &model.variables[column].name);
        if a == b { format!("{sign} {size} {first} ^2") } else { format!("{sign} {size} {first} * {second}") }
    };
    let mut words: Vec<String> = products.iter().map(word).collect();
    if let Some(first) = words.first_mut() {
        *first = format!("+ [ {}", first.trim_start_matches("+ "));
        words.push(if in_objective { "] / 2" } else { "]" }.into());
    }
    words
}

fn bounds(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let is_default =
        |variable: &Variable| variable.is_binary() || (variable.lower, variable.upper) == (0.0, f64::INFINITY);
    for (index, variable) in model.variables.iter().filter(|variable| !is_default(variable)).enumerate() {
        if index == 0 {
            writeln!(out, "Bounds")?;
        }
        let name = &variable.name;
        match (variable.lower, variable.upper) {
            (f64::NEG_INFINITY, f64::INFINITY) => writeln!(out, " {name} free"),
            (lower, f64::INFINITY) => writeln!(out, " {name} >= {}", Exact(lower)),
            (lower, upper) if lower == upper => writeln!(out, " {name} = {}", Exact(lower)),
            (lower, upper) => writeln!(out, " {} <= {name} <= {}", Exact(lower), Exact(upper)),
        }?;
    }
    Ok(())
}

pub(crate) fn legal(name: &str) -> String {
    let is_illegal = |c: char| c.is_whitespace() || is_control(c) || "+-*^<>=:\\≤≥−–\u{feff}\u{200b}".contains(c);
    let mut depth = 0usize;
    // Among quadratic terms, a bracket that the name has not opened would end them.
    let mut is_stray = |c: char| {
        let was = depth;
        depth = if "[({".contains(c) { depth + 1 } else { depth.saturating_sub(usize::from("])}".contains(c))) };
        c == ']' && was == 0
    };
    let name: String = name.chars().map(|c| if is_stray(c) || is_illegal(c) { '_' } else { c }).collect();
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit() && !".,;/[]()".contains(c));
    if starts_well && !is_reserved(&name) && !name.eq_ignore_ascii_case("nan") { name } else { format!("_{name}") }
}
