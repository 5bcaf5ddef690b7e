//! The order of the items. A row is *open* between its first item and its last, and the states multiply with each open row.
//!
//! So the rows are put in an order, and each brings its items that have not come yet. A greedy choice from several first
//! rows is improved by moving single rows. The cost of an order is the sum over its layers of 2 to the bits of their open
//! rows.

use crate::methods::enumeration::program::{BinaryProgram, Item};

/// About how many coefficients the search may read.
const MOST_READS: usize = 1_500_000;

/// The search ends once the cost is below this many states for each item.
const NARROW: f64 = 32.0;

struct Incidence<'a> {
    items: &'a [Item],
    items_of: Vec<Vec<usize>>,
    /// The logarithm of the number of states that each row can have.
    bits: Vec<f64>,
    nonzeros: usize,
}

/// Puts the items in order, and returns about how many coefficients that read.
pub(super) fn arrange(program: &mut BinaryProgram) -> usize {
    let by_worth = dealt_by_worth(program);
    let incidence = Incidence::new(program, &by_worth);
    let mut reads = 0;
    let as_stated: Vec<usize> = (0..program.items.len()).collect();
    let candidates = [Some(by_worth), Some(as_stated), incidence.search(&mut reads)];
    let costs = candidates.into_iter().flatten().map(|order| (incidence.cost(&order), order));
    let (_, order) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    reads += 4 * incidence.nonzeros;
    let mut items: Vec<Option<Item>> = program.items.drain(..).map(Some).collect();
    program.items.extend(order.into_iter().filter_map(|item| items[item].take()));
    reads
}

/// By what each gains for its use of the rows, dealt to the two ends in turn. Each half then has very unlike items, of which
/// few subsets are nondominated.
fn dealt_by_worth(program: &BinaryProgram) -> Vec<usize> {
    let span = |reach: (i64, i64)| (reach.1 - reach.0).max(1) as f64;
    let spans: Vec<f64> = (0..program.caps.len()).map(|k| span(program.reach_of_objective(k))).collect();
    let worth = |item: &Item| {
        let gain: f64 = item.costs.iter().zip(&spans).map(|(&cost, span)| cost as f64 / span).sum();
        let uses = item.terms.iter().map(|&(row, value)| value.abs() as f64 / span(program.rows[row].reach));
        gain.abs() / uses.sum::<f64>().max(f64::EPSILON)
    };
    let worths: Vec<f64> = program.items.iter().map(worth).collect();
    let mut sorted: Vec<usize> = (0..worths.len()).collect();
    sorted.sort_by(|&a, &b| worths[b].total_cmp(&worths[a]));
    sorted.iter().step_by(2).chain(sorted.iter().skip(1).step_by(2).rev()).copied().collect()
}

impl<'a> Incidence<'a> {
    fn new(program: &'a BinaryProgram, order: &[usize]) -> Self {
        let mut items_of = vec![Vec::new(); program.rows.len()];
        for &item in order {
            program.items[item].terms.iter().for_each(|&(row, _)| items_of[row].push(item));
        }
        let bits = program.rows.iter().zip(&items_of).map(|(row, items)| {
            let sums = (row.limit - row.reach.0).min(row.reach.1 - row.limit + 1).max(1) as f64 + 1.0;
            sums.log2().min(items.len() as f64 / 2.0)
        });
        Self { bits: bits.collect(), nonzeros: items_of.iter().map(Vec::len).sum(), items: &program.items, items_of }
    }

    /// `None` if the rows are too many to search, or too few.
    fn search(&self, reads: &mut usize) -> Option<Vec<usize>> {
        let count = self.items_of.len();
        let reads_of_greedy = count * self.nonzeros;
        let starts = (MOST_READS / reads_of_greedy.max(1)).min(count);
        let is_narrow = |cost: f64| cost <= NARROW * self.items.len() as f64;
        let mut best: Option<(f64, Vec<usize>)> = None;
        for start in (0..starts).filter(|_| count > 1) {
            *reads += reads_of_greedy / 2;
            let rows = self.greedy(start * count / starts);
            let cost = self.cost(&self.items_by(&rows));
            best = best.filter(|best| best.0 <= cost).or(Some((cost, rows)));
            if is_narrow(cost) {
                break;
            }
        }
        let (mut least, mut rows) = best?;
        let mut moves = (0..count).flat_map(|from| (0..count).map(move |to| (from, to))).cycle();
        let mut failures = 0;
        while failures < count * count && *reads < MOST_READS && !is_narrow(least) {
            let (from, to) = moves.next()?;
            let mut moved = rows.clone();
            let row = moved.remove(from);
            moved.insert(to, row);
            let cost = self.cost(&self.items_by(&moved));
            *reads += 4 * (self.nonzeros + self.items.len());
            failures += 1;
            if cost < least {
                (least, rows) = (cost, moved);
                failures = 0;
            }
        }
        Some(self.items_by(&rows))
    }

    /// Each next row is the one whose items open the fewest bits, less those that it closes.
    fn greedy(&self, first: usize) -> Vec<usize> {
        let count = self.items_of.len();
        let mut is_placed = vec![false; self.items.len()];
        let mut is_open = vec![false; count];
        let mut waiting: Vec<usize> = (0..count).collect();
        let mut rows = Vec::new();
        let mut next = Some(first);
        let mut seen_in = vec![0; count];
        let mut look = 0;
        while let Some(place) = next {
            let row = waiting.swap_remove(place);
            rows.push(row);
            for &item in &self.items_of[row] {
                is_placed[item] = true;
                self.items[item].terms.iter().for_each(|term| is_open[term.0] = true);
            }
            let mut growth = |row: usize| {
                look += 1;
                let unplaced = self.items_of[row].iter().filter(|&&item| !is_placed[item]);
                let touched = unplaced.flat_map(|&item| &self.items[item].terms).map(|term| term.0);
                let opened =
                    touched.filter(|&other| !is_open[other] && std::mem::replace(&mut seen_in[other], look) != look);
                opened.map(|other| self.bits[other]).sum::<f64>() - self.bits[row]
            };
            let growths = waiting.iter().map(|&row| growth(row)).enumerate();
            next = growths.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| place);
        }
        rows
    }

    fn items_by(&self, rows: &[usize]) -> Vec<usize> {
        let mut is_placed = vec![false; self.items.len()];
        let all = rows.iter().flat_map(|&row| &self.items_of[row]).copied().chain(0..self.items.len());
        all.filter(|&item| !std::mem::replace(&mut is_placed[item], true)).collect()
    }

    fn cost(&self, order: &[usize]) -> f64 {
        const MOST_BITS: f64 = 900.0;
        let mut passed = vec![0; self.items_of.len()];
        let (mut bits, mut cost) = (0.0, 0.0);
        for &item in order {
            for &(row, _) in &self.items[item].terms {
                passed[row] += 1;
                bits +=
                    self.bits[row] * (f64::from(passed[row] == 1) - f64::from(passed[row] == self.items_of[row].len()));
            }
            // Rounded, so that the last digits of a sum decide nothing.
            cost += f64::min(bits, MOST_BITS).exp2().round();
        }
        cost
    }
}
