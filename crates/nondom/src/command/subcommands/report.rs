//! `nondom report`.

use std::path::PathBuf;

use nondom_formats::write_rates;
use nondom_report::{Unit, View, rates_svg, svg};

use crate::command::clashes::Files;
use crate::command::exit::Failure;
use crate::command::input::load_result;
use crate::command::options::parsers;
use crate::command::output;
use crate::command::results::OutputArgs;
use crate::command::text::{aligned, short};
use crate::files::{check_other_path, has_ending, write_atomically};
use crate::{Error, Front, ObjectiveRange, Rate};

#[derive(clap::Args)]
pub struct Args {
    /// A .json result
    result: PathBuf,
    #[command(flatten)]
    output: OutputArgs,
    /// What the first objective pays for each unit of the second, along the front: as a table, or with -o as .csv or .svg
    #[arg(long, value_name = "NAME,NAME", value_parser = parse_pair, conflicts_with_all = ["axes", "levels"])]
    rates: Option<[String; 2]>,
    /// With --rates: a bound on an objective, with <=, >= or =; repeatable
    #[arg(long = "where", value_name = "NAME<=VALUE", value_parser = parsers::bound, requires = "rates")]
    bounds: Vec<ObjectiveRange>,
    /// The objectives on the two axes
    #[arg(long, value_name = "X,Y", value_parser = parse_pair, help_heading = "An .svg figure")]
    axes: Option<[String; 2]>,
    /// A curve for each of these values of a further objective, which is no worse than that
    #[arg(long, value_name = "NAME=V,V,…", value_parser = parse_levels, help_heading = "An .svg figure")]
    levels: Option<(String, Vec<f64>)>,
    /// An objective's unit, and how many of the model's make one, such as cost=M€:1e6; repeatable
    #[arg(long = "unit", value_name = "NAME=UNIT[:SIZE]", value_parser = parse_unit, help_heading = "An .svg figure")]
    units: Vec<Unit>,
}

fn parse_pair(text: &str) -> Result<[String; 2], &'static str> {
    let (first, second) = text.split_once(',').ok_or("expected two objectives, such as cost,co2")?;
    Ok([first, second].map(|name| name.trim().into()))
}

fn parse_levels(text: &str) -> Result<(String, Vec<f64>), String> {
    let (name, values) = text.rsplit_once('=').ok_or("expected NAME=V,V,…, such as land=100,200")?;
    Ok((name.trim().into(), values.split(',').map(parsers::finite).collect::<Result<_, _>>()?))
}

fn parse_unit(text: &str) -> Result<Unit, String> {
    let (objective, unit) = text.rsplit_once('=').ok_or("expected NAME=UNIT[:SIZE], such as cost=M€:1e6")?;
    let (name, size) = unit.rsplit_once(':').unwrap_or((unit, "1"));
    Ok(Unit::new(objective.trim(), name, parsers::finite(size)?))
}

pub fn run(args: &Args, quiet: bool) -> Result<(), Failure> {
    let (inputs, outputs) = (Files::default().reading("the result that is read", [&args.result]), &args.output.outputs);
    let mut view = View::default();
    (view.axes, view.levels, view.units) = (args.axes.clone(), args.levels.clone(), args.units.clone());
    if args.rates.is_none() && view == View::default() {
        return args.output.prepare(inputs)?.deliver(&load_result(&args.result)?, !quiet || outputs.is_empty());
    }
    if view != View::default() && !outputs.iter().any(|path| has_ending(path, ".svg")) {
        return Err(Failure::bad_input("--axes, --levels and --unit are for a figure; add -o FILE.svg"));
    }
    inputs.writing("a report", outputs).check()?;
    let endings = if args.rates.is_some() { vec![".csv", ".svg"] } else { vec![".svg"] };
    for path in outputs {
        if !endings.iter().any(|ending| has_ending(path, ending)) {
            return Err(Error::UnknownExtension { path: path.clone(), endings }.into());
        }
        check_other_path(path)?;
    }
    let front = load_result(&args.result)?;
    let mut text = String::new();
    match &args.rates {
        Some([first, second]) => text += &deliver_rates(args, &front, [first, second], &view)?,
        None => save_figure(outputs, &svg(&front, &view)?)?,
    }
    text.extend(outputs.iter().filter(|_| !quiet).map(|path| output::wrote(path)));
    output::print(text)
}

/// Returns the table, if no file takes it.
fn deliver_rates(args: &Args, front: &Front, names: [&str; 2], view: &View) -> Result<String, Failure> {
    let (rates, outputs) = (front.rates(names[0], names[1], &args.bounds)?, &args.output.outputs);
    save_figure(outputs, &rates_svg(front, names, &args.bounds, view)?)?;
    for path in outputs.iter().filter(|path| has_ending(path, ".csv")) {
        write_atomically(path, |out| write_rates(names, &rates, out))?;
    }
    Ok(if outputs.is_empty() { table(names, &rates) } else { String::new() })
}

fn save_figure(outputs: &[PathBuf], svg: &str) -> Result<(), Error> {
    let mut figures = outputs.iter().filter(|path| has_ending(path, ".svg"));
    figures.try_for_each(|path| write_atomically(path, |out| out.write_all(svg.as_bytes())))
}

fn table([first, second]: [&str; 2], rates: &[Rate]) -> String {
    if rates.is_empty() {
        return "There is no rate, because the front has no second point there.\n".into();
    }
    let header = [format!("{first} from"), "to".into(), format!("{second} from"), "to".into(), "rate".into()];
    let row = |own: &Rate| {
        let notes = [own.is_jump.then_some("jump"), (!own.proven).then_some("not proven")];
        let notes = notes.into_iter().flatten().collect::<Vec<&str>>().join(", ");
        [own.from[0], own.to[0], own.from[1], own.to[1], own.rate].map(short).into_iter().chain([notes]).collect()
    };
    aligned(&[header.into()].into_iter().chain(rates.iter().map(row)).collect::<Vec<Vec<String>>>(), 0..5) + "\n"
}
