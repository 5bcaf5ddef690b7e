//! `cargo xtask bench`: every speed and memory target, each as a ratio within one run.

mod after_solve;
mod anytime;
mod arrays;
mod backends;
mod beside;
mod commands;
mod discrete;
mod extreme;
mod field;
mod figures;
mod intake;
mod large;
mod linear;
mod many;
mod methods;
mod papers;
mod polytope;
mod rival;
mod scripts;
mod sweep;
mod threads;
mod three;
mod weak;

use anyhow::{Result, ensure};

use crate::bench_args::{Args, Part};
use crate::shell::root;

pub fn run(args: &Args) -> Result<()> {
    let data = args.dir.clone().unwrap_or_else(|| root().join("../shared/data"));
    ensure!(args.dir.is_none() || data.is_dir(), "{} is not a folder", data.display());
    let mut all_met = true;
    for &part in <Part as clap::ValueEnum>::value_variants() {
        let verdicts = match part {
            _ if !args.includes(part) => continue,
            Part::HeldOut => sweep::held_out(args)?,
            Part::C640 => sweep::largest()?,
            Part::Auto => methods::auto(args)?,
            Part::Facility => methods::facility(args, &data)?,
            Part::Linopy => intake::linopy(args)?,
            Part::Large => large::run(args)?,
            Part::Sweep
            | Part::Backends
            | Part::Hour
            | Part::Threads
            | Part::Papers
            | Part::Discrete
            | Part::Long
            | Part::Many
            | Part::Hulls
            | Part::Combinatorial
            | Part::Extreme
            | Part::Energy
            | Part::Year
            | Part::Commands
            | Part::AfterSolve
            | Part::Portfolios
            | Part::Alternatives
            | Part::Netlib
            | Part::FirstLp
            | Part::Weak
            | Part::FirstEnd
            | Part::Techniques
            | Part::Anytime
            | Part::Gap
            | Part::Field
            | Part::FieldTechniques
            | Part::Three
            | Part::Beside
                if !data.is_dir() =>
            {
                println!("skipped: a part that needs the reference data, because {} does not exist", data.display());
                continue;
            }
            Part::Sweep => sweep::published(args, &data)?,
            Part::Backends => backends::chords(args, &data)?,
            Part::Hour => backends::hour(&data)?,
            Part::Energy => linear::energy(args, &data)?,
            Part::Year => linear::year(&data)?,
            Part::Commands => commands::run(args, &data)?,
            Part::Portfolios => scripts::portfolios(&data)?,
            Part::Alternatives => scripts::alternatives(&data)?,
            Part::AfterSolve => after_solve::run(&data)?,
            Part::Netlib => linear::netlib(&data)?,
            Part::FirstLp => linear::first_programs(args, &data)?,
            Part::Weak => weak::fronts(args, &data)?,
            Part::FirstEnd => weak::first_ends(args, &data)?,
            Part::Techniques => weak::techniques(&data)?,
            Part::Anytime => anytime::against_the_loop(args, &data)?,
            Part::Gap => anytime::savings(&data)?,
            Part::Field => field::run(args, &data)?,
            Part::FieldTechniques => field::techniques(args, &data)?,
            Part::Three => three::run(args, &data)?,
            Part::Beside => beside::run(args, &data)?,
            Part::Threads => threads::knapsack(args, &data)?,
            Part::Papers => papers::run(args, &data)?,
            Part::Discrete => discrete::against_solvers(args, &data)?,
            Part::Long => discrete::long_fronts(&data)?,
            Part::Many => many::discrete(args, &data)?,
            Part::Hulls => many::hulls(args, &data)?,
            Part::Combinatorial => many::combinatorial(args, &data)?,
            Part::Polytope => polytope::run(&data)?,
            Part::Extreme => extreme::run(args, &data)?,
            Part::Optimize => discrete::optimize()?,
        };
        println!();
        for (met, target) in verdicts {
            println!("{}: {target}", if met { "met" } else { "MISSED" });
            all_met &= met;
        }
        println!();
    }
    ensure!(all_met, "a target was missed");
    Ok(())
}
