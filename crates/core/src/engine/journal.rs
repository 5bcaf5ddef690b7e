//! A checkpoint as one run sees it: what earlier runs recorded, and a place for more.

use std::collections::HashMap;
use std::sync::Arc;

use crate::error::SolveError;
use crate::front::Solution;
use crate::instance::{Instance, Point};
use crate::model::{Fnv1a, Model};
use crate::settings::{Checkpoint, Kind, Record, Settings, damaged};

/// A run's subject is the model's fingerprint, the shard and the tolerance. Its formulation follows, but not in version 1,
/// whose proofs therefore hold for no run.
const SUBJECT_WORDS: usize = 5;

/// A hash of all that defines a program.
pub(crate) type Key = [u64; 2];

#[derive(Default)]
pub(crate) struct Journal {
    checkpoint: Option<Checkpoint>,
    past: Arc<[Record]>,
    /// Solutions that are recalled with the past ones, though no earlier run left them.
    starts: Vec<Record>,
    /// The place of each past record that begins with a key.
    keyed: HashMap<Key, usize>,
    /// The fingerprint of the model with any further objectives.
    posed: String,
}

impl Journal {
    /// Proofs are in the units of one `formulation` of the model, and under its rows. Those of another are dropped, and
    /// their solutions kept. The formulation is 0 for a model with tame numbers that is solved as it stands.
    pub fn open(fingerprint: &str, posed: &Model, formulation: u64, settings: &Settings) -> Result<Self, SolveError> {
        let Some(checkpoint) = settings.checkpoint.clone() else {
            return Ok(Self::default());
        };
        let model = u128::from_str_radix(fingerprint, 16).unwrap_or_default();
        let shard = settings.shard.map_or([0, 0], |shard| [shard.index(), shard.count()].map(u64::from));
        let subject = [[model as u64, (model >> 64) as u64], shard].concat();
        let subject = [subject, vec![settings.tolerance.to_bits(), formulation]].concat();
        let past: Arc<[Record]> = read(&checkpoint.records(), &subject)?.into();
        let keyed = past.iter().enumerate().filter(|(_, record)| matches!(record.kind, Kind::Answer | Kind::SumBound));
        let keyed = keyed.filter_map(|(place, record)| Some((*record.words.first_chunk()?, place))).collect();
        let journal =
            Self { checkpoint: Some(checkpoint), past, starts: Vec::new(), keyed, posed: posed.fingerprint() };
        journal.write(Kind::Start, subject, []);
        Ok(journal)
    }

    /// One that starts from some records, and keeps nothing.
    pub fn knowing(past: Arc<[Record]>) -> Self {
        Self { past, ..Self::default() }
    }

    /// With solutions for every method to start from.
    pub fn starting_from<'a>(mut self, solutions: impl Iterator<Item = &'a Solution>) -> Self {
        for solution in solutions {
            let record = |(kind, count)| Record { kind, words: Vec::new(), solutions: vec![solution.clone(); count] };
            self.starts.extend([(Kind::Edges, 2), (Kind::Corner, 1), (Kind::Slice, 1)].map(record));
        }
        self
    }

    pub fn is_kept(&self) -> bool {
        self.checkpoint.is_some()
    }

    pub fn is_resumed(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn write<'a>(
        &self,
        kind: Kind,
        words: impl IntoIterator<Item = u64>,
        points: impl IntoIterator<Item = &'a Arc<Point>>,
    ) {
        if self.is_kept() {
            self.write_solutions(kind, words, points.into_iter().map(|point| point.solution.clone()).collect());
        }
    }

    pub fn write_solutions(&self, kind: Kind, words: impl IntoIterator<Item = u64>, solutions: Vec<Solution>) {
        let Some(checkpoint) = &self.checkpoint else { return };
        let bytes = Record { kind, words: words.into_iter().collect(), solutions }.encode();
        checkpoint.records().extend(bytes);
    }

    pub fn records(&self, kind: Kind) -> impl DoubleEndedIterator<Item = &Record> {
        self.past.iter().chain(&self.starts).filter(move |record| record.kind == kind)
    }

    /// The past records of a kind, with their solutions as points. One whose solutions miss the model is left out.
    pub fn recall(&self, kind: Kind, instance: &Instance) -> impl Iterator<Item = (&Record, Vec<Arc<Point>>)> {
        self.records(kind).filter_map(|record| Some((record, points_of(record, instance)?)))
    }

    /// Only the records that begin with this word.
    pub fn recall_under(
        &self,
        kind: Kind,
        first: u64,
        instance: &Instance,
    ) -> impl Iterator<Item = (&Record, Vec<Arc<Point>>)> {
        let records =
            self.past.iter().filter(move |record| record.kind == kind && record.words.first() == Some(&first));
        records.filter_map(|record| Some((record, points_of(record, instance)?)))
    }

    pub fn key(&self, kind: Kind, numbers: impl IntoIterator<Item = f64>) -> Key {
        let mut hash = Fnv1a::new();
        hash.bytes(self.posed.as_bytes());
        hash.bytes(&[kind as u8]);
        numbers.into_iter().for_each(|number| hash.numbers([number]));
        [hash.0 as u64, (hash.0 >> 64) as u64]
    }

    pub fn find(&self, key: Key) -> Option<&Record> {
        self.past.get(*self.keyed.get(&key)?)
    }

    /// The recorded optimum of a program, or that it has none.
    pub fn answer(&self, key: Key, instance: &Instance) -> Option<Option<Arc<Point>>> {
        Some(points_of(self.find(key)?, instance)?.pop())
    }
}

fn points_of(record: &Record, instance: &Instance) -> Option<Vec<Arc<Point>>> {
    let mut points: Vec<Arc<Point>> = Vec::with_capacity(record.solutions.len());
    for solution in &record.solutions {
        points.push(Point::recalled(instance, solution, points.last())?);
    }
    Some(points)
}

fn read(mut bytes: &[u8], subject: &[u64]) -> Result<Vec<Record>, SolveError> {
    let mut records: Vec<Record> = Vec::new();
    // Where the present run's records begin, and whether its proofs hold for this one.
    let mut run = None;
    while !bytes.is_empty() {
        let mut record = Record::decode(&mut bytes).ok_or_else(damaged)?;
        match (record.kind, run) {
            (Kind::Start, _) => {
                let (saved, formulation) = record.words.split_at_checked(SUBJECT_WORDS).ok_or_else(damaged)?;
                check_subject(saved, &subject[..SUBJECT_WORDS])?;
                run = Some((records.len(), formulation == &subject[SUBJECT_WORDS..]));
            }
            (_, None) => return Err(damaged()),
            // A backend that has failed may have been wrong before.
            (Kind::Failure, Some((start, _))) => records[start..].iter_mut().for_each(|record| record.words.clear()),
            (_, Some((_, proofs_hold))) => {
                if !proofs_hold {
                    record.words.clear();
                }
                records.push(record);
            }
        }
    }
    Ok(records)
}

fn check_subject(saved: &[u64], own: &[u64]) -> Result<(), SolveError> {
    let &[_, _, index, count, tolerance] = saved else { return Err(damaged()) };
    let cause = match count {
        _ if saved == own => return Ok(()),
        _ if saved[..2] != own[..2] => "it belongs to another model".into(),
        _ if tolerance != own[4] => format!("it was made with the tolerance {:e}", f64::from_bits(tolerance)),
        0 => "it belongs to a run with no shard".into(),
        _ => format!("it belongs to shard {index}/{count}"),
    };
    Err(SolveError::Checkpoint(cause))
}
