//! `nondom generate`.

use crate::Model;
use nondom_families::{
    Flexibility, MavrotasDiakoulaki, assignment, energy_system, facility_location, fixed_charge_network, knapsack,
    line_balancing, lot_sizing,
};

use crate::command::exit::Failure;
use crate::command::output::ModelOutput;

/// More would take gigabytes.
const MOST_ROUTES: usize = 5_000_000;

/// For every family but energy, whose models grow only in proportion.
const LARGEST_SIZE: u16 = 5000;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Family {
    /// Mixed-binary models by the recipe of the sets C20 to C320; the size counts the rows. Also `md`
    #[value(alias = "md")]
    MavrotasDiakoulaki,
    /// Facility location, cost against emissions; the size counts the sites
    #[value(alias = "facility-location")]
    Facility,
    /// Assembly line balancing and sequencing, cycle time against length; the size counts the stations: 5, 7 or 9
    /// are the published sizes
    LineBalancing,
    /// A binary knapsack; the size counts the items
    Knapsack,
    /// An assignment problem; the size counts the agents
    Assignment,
    /// Capacity expansion of a power system, cost against CO2; the size counts the hours, and 8760 is a year
    Energy,
    /// Capacitated lot sizing with set-up times, cost against CO2; the size counts the items
    LotSizing,
    /// Fixed-charge network design, cost against CO2; the size counts the nodes
    #[value(alias = "fixed-charge-network")]
    Network,
}

#[derive(clap::Args)]
pub struct Args {
    family: Family,
    /// What it counts depends on the family
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(2..))]
    size: u16,
    /// The same seed gives the same model
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// For mavrotas-diakoulaki, the share of the matrix that is drawn. Default: 0.5
    #[arg(long, value_name = "D", value_parser = parse_share)]
    density: Option<f64>,
    /// For mavrotas-diakoulaki, the greatest value of each integer variable. Default: 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    integer_bound: Option<u16>,
    /// For facility. Default: 50
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    customers: Option<u32>,
    /// For lot-sizing. Default: 12
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    periods: Option<u16>,
    /// For line-balancing: 1 has a dense precedence graph, and 2 a thinner one. Default: 1
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u8).range(1..=2))]
    flexibility: Option<u8>,
    /// For energy: each thermal plant is on or off in each hour, with a least load and a cost for each start
    #[arg(long)]
    commitment: bool,
    /// For knapsack and assignment, where the default is 3, and for mavrotas-diakoulaki, where it is 2
    #[arg(long, value_name = "P", value_parser = clap::value_parser!(u8).range(2..=20))]
    objectives: Option<u8>,
    #[command(flatten)]
    output: ModelOutput,
}

fn parse_share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let own_flags = [
        (Family::MavrotasDiakoulaki, args.density.is_some(), "--density is only for mavrotas-diakoulaki"),
        (Family::MavrotasDiakoulaki, args.integer_bound.is_some(), "--integer-bound is only for mavrotas-diakoulaki"),
        (Family::Facility, args.customers.is_some(), "--customers is only for facility"),
        (Family::LineBalancing, args.flexibility.is_some(), "--flexibility is only for line-balancing"),
        (Family::LotSizing, args.periods.is_some(), "--periods is only for lot-sizing"),
        (Family::Energy, args.commitment, "--commitment is only for energy"),
    ];
    if let Some((.., message)) = own_flags.into_iter().find(|&(family, is_given, _)| is_given && family != args.family)
    {
        return Err(Failure::bad_input(message));
    }
    if args.objectives.is_some()
        && !matches!(args.family, Family::Knapsack | Family::Assignment | Family::MavrotasDiakoulaki)
    {
        return Err(Failure::bad_input("--objectives is only for knapsack, assignment and mavrotas-diakoulaki"));
    }
    if args.size > LARGEST_SIZE && args.family != Family::Energy {
        return Err(Failure::bad_input(format!("--size {} is not in 2..={LARGEST_SIZE}", args.size)));
    }
    let (name, mut model) = generate(args)?;
    model.name = format!("{name}-{}", args.seed);
    args.output.write(&model, None)
}

fn generate(args: &Args) -> Result<(String, Model), Failure> {
    let (size, seed, objectives) = (usize::from(args.size), args.seed, usize::from(args.objectives.unwrap_or(3)));
    Ok(match args.family {
        Family::MavrotasDiakoulaki => {
            let density = args.density.unwrap_or(MavrotasDiakoulaki::PUBLISHED_DENSITY);
            let tables = MavrotasDiakoulaki::generate(size, density, seed);
            let mut model = tables.to_model_with(args.objectives.unwrap_or(2).into(), seed);
            for variable in model.variables.iter_mut().filter(|variable| variable.integer) {
                variable.upper = args.integer_bound.unwrap_or(1).into();
            }
            (format!("C{size}"), model)
        }
        Family::Facility => {
            let customers = args.customers.unwrap_or(50) as usize;
            if size.saturating_mul(customers) > MOST_ROUTES {
                return Err(Failure::bad_input(format!("--size times --customers must be at most {MOST_ROUTES}")));
            }
            (format!("facility-{size}x{customers}"), facility_location(size, customers, seed))
        }
        Family::Knapsack => (format!("knapsack-p{objectives}-n{size}"), knapsack(size, objectives, seed)),
        Family::Assignment if size * size > MOST_ROUTES => {
            return Err(Failure::bad_input(format!("--size must be at most {} for assignment", MOST_ROUTES.isqrt())));
        }
        Family::Assignment => (format!("assignment-p{objectives}-n{size}"), assignment(size, objectives, seed)),
        Family::Energy => (format!("energy-{size}"), energy_system(size, args.commitment, seed)),
        Family::LotSizing => {
            let periods = usize::from(args.periods.unwrap_or(12));
            if size * periods > MOST_ROUTES / 5 {
                return Err(Failure::bad_input(format!("--size times --periods must be at most {}", MOST_ROUTES / 5)));
            }
            (format!("lots-{size}x{periods}"), lot_sizing(size, periods, seed))
        }
        Family::Network => (format!("network-{size}"), fixed_charge_network(size, seed)),
        Family::LineBalancing => {
            let level = args.flexibility.unwrap_or(1);
            let flexibility = if level == 1 { Flexibility::Low } else { Flexibility::High };
            (format!("line-{size}-{level}"), line_balancing(size, flexibility, seed))
        }
    })
}
