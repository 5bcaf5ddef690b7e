//! Models with discrete objectives.

use std::path::Path;

use anyhow::{Result, bail};
use nondom_core::{Content, Front};

use super::figures::Verdicts;
use super::methods::{full_time, shown, time};
use crate::bench_args::Args;
use crate::fronts::check_listed;
use crate::nondom::Nondom;
use crate::reference::{files, is_long, name_of, rows};

const LEAST_LEAD: f64 = 5.0;
const MOST_PROGRAMS_PER_POINT: f64 = 2.5;

pub fn against_solvers(args: &Args, data: &Path) -> Result<Verdicts> {
    let (nondom, folder) = (Nondom::build_all_backends()?, data.join("integer"));
    println!("| Model | builtin, s | CPLEX | gurobipy | HiGHS | Lead |\n|---|--:|--:|--:|--:|--:|");
    let mut verdicts = Vec::new();
    for model in
        [files(&folder, "knapsack-p3-n50-", ".lp")?, files(&folder, "assignment-p3-n20-", ".lp")?].concat().chunks(1)
    {
        let own = full_time(&nondom, model, "--diagram-memory 0", args.runs)?;
        let rival =
            |backend| time(&nondom, model, &format!("--algorithm boxes --backend {backend}"), 1.2 * LEAST_LEAD * own);
        let rivals = ["cplex", "gurobipy", "highs"].into_iter().map(rival).collect::<Result<Vec<_>>>()?;
        let fastest = rivals.iter().copied().fold((f64::INFINITY, false), |a, b| if b.0 < a.0 { b } else { a });
        let (name, cells) = (name_of(&model[0]), rivals.into_iter().map(shown).collect::<Vec<String>>());
        println!("| {name} | {own:.2} | {} | {} |", cells.join(" | "), shown((fastest.0 / own, fastest.1)));
        verdicts.push((
            fastest.0 >= LEAST_LEAD * own,
            format!("the default is at least {LEAST_LEAD} times faster on {name}"),
        ));
    }
    Ok(verdicts)
}

/// On every core, with the default build.
pub fn long_fronts(data: &Path) -> Result<Verdicts> {
    let (nondom, mut verdicts) = (Nondom::build()?, Vec::new());
    println!("| Model | Points | MILPs for each | Seconds |\n|---|--:|--:|--:|");
    for model in files(&data.join("integer"), "", ".lp")?.into_iter().filter(|model| is_long(model)) {
        let (name, front) = (name_of(&model), nondom.solve(&model, "--diagram-memory 0")?.1);
        let each = front.stats.milp_solves as f64 / front.pieces.len() as f64;
        println!("| {name} | {} | {each:.2} | {:.1} |", front.pieces.len(), front.stats.seconds);
        let is_exact = check_listed(&front, rows(&model.with_extension("front.csv"))?).is_ok();
        let target = format!("{name} has its listed points, with at most {MOST_PROGRAMS_PER_POINT} MILPs for each");
        verdicts.push((is_exact && each <= MOST_PROGRAMS_PER_POINT, target));
    }
    Ok(verdicts)
}

/// As in the paper: ten instances of each kind, each with its own weights from -100 to 100.
const KINDS: [(&str, &str, usize); 7] = [
    ("3MOAP10x10", "assignment --size 10", 3),
    ("3MOAP20x20", "assignment --size 20", 3),
    ("3MOKP25", "knapsack --size 25", 3),
    ("3MOKP50", "knapsack --size 50", 3),
    ("4MOAP10x10", "assignment --size 10", 4),
    ("4MOKP25", "knapsack --size 25", 4),
    ("4MOKP50", "knapsack --size 50", 4),
];
const OPTIMIZE_LIMIT: f64 = 5.0;

pub fn optimize() -> Result<Verdicts> {
    let (nondom, mut all_agree) = (Nondom::build()?, true);
    println!("| Kind | Method | Gap | MILPs | Seconds | Actual gap | Unfinished |\n|---|---|--:|--:|--:|--:|--:|");
    for (kind, recipe, objectives) in KINDS {
        let models = nondom.generate(&format!("{recipe} --objectives {objectives}"), 1..=10)?;
        let gaps = ["dsa", "dsa-m"].into_iter().flat_map(|method| [0.05, 0.1, 0.15].map(|gap| (method, gap)));
        let mut exact: Vec<(Front, f64, f64)> = Vec::new();
        for (method, gap) in
            [("dsa", 0.0), ("dsa-m", 0.0), ("jorge", 0.0)].into_iter().chain(gaps.filter(|_| objectives == 3))
        {
            let flags = format!("--algorithm {method} --gap {gap}");
            let runs = (1..)
                .zip(&models)
                .map(|(seed, model)| best(&nondom, model, &flags, objectives, seed))
                .collect::<Result<Vec<_>>>()?;
            if exact.is_empty() {
                exact.clone_from(&runs);
            }
            all_agree &= runs.iter().zip(&exact).all(|(run, exact)| run.1 <= exact.2 && exact.1 <= run.2);
            let mean = |of: &dyn Fn(usize) -> f64| (0..runs.len()).map(of).sum::<f64>() / runs.len() as f64;
            let (solves, seconds) = (mean(&|i| runs[i].0.stats.milp_solves as f64), mean(&|i| runs[i].0.stats.seconds));
            let actual = mean(&|i| (exact[i].1 - runs[i].1) / runs[i].1.abs().max(1.0));
            let unfinished = runs.iter().filter(|run| run.0.stop_cause.is_some()).count();
            println!("| {kind} | {method} | {gap} | {solves:.1} | {seconds:.3} | {actual:.4} | {unfinished} |");
        }
    }
    Ok(vec![(all_agree, "every method's bounds hold the same optimum".into())])
}

/// A run, and its two bounds.
fn best(nondom: &Nondom, model: &Path, flags: &str, objectives: usize, seed: u64) -> Result<(Front, f64, f64)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let weights: Vec<String> = (0..objectives).map(|_| random.i32(-100..=100).to_string()).collect();
    let (result, weights) = (nondom.scratch("best.json"), weights.join(","));
    let words = format!("optimize -q --threads 1 --time-limit {OPTIMIZE_LIMIT} --weights={weights} {flags} -o");
    crate::measure::cost(nondom.command(&words).arg(&result).arg(model))?;
    let front = nondom_formats::read_json(&std::fs::read(result)?, "best.json")?;
    let Content::Optimum(optimum) = front.content.clone() else { bail!("the result is no optimum") };
    Ok((front, optimum.lower, optimum.upper))
}
