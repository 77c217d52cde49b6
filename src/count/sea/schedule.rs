//! Going through the primes on all cores, until the search is cheaper than another prime.
//!
//! Each thread takes the next ℓ, examines it (`prime.rs`), and reports what it found. After each report the search is
//! planned anew (`plan.rs`), and once the search is cheap enough the other threads are stopped. The primes are grouped
//! in stages that share a table (`table.rs`). A thread makes the next table ahead of time if it looks as if it will be
//! needed.
//!
//! The curve is over a field of characteristic p. The costs are estimates in the unit of `cost.rs`, which is one sum of
//! points. They do not change the result.

use super::cost::SeaCosts;
use super::eisenstein::EisensteinValues;
use super::plan::{SearchPlan, TraceResidues};
use super::prime;
use super::table::ModularTable;
use crate::algebra::integer::primes;
use crate::algebra::{Field, FiniteField};
use crate::count::Method;
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::parallel;
use crate::runtime::watch::{self, Stop, Watch, lock};
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

/// The least ℓ that needs a modular polynomial, and so a table.
const LEAST_MODULAR_PRIME: usize = 5;

/// A function that is given a prime ℓ and whether ℓ divides the number of points. It returns whether the count is still
/// wanted.
pub type AbortTest<'a> = &'a (dyn Fn(usize, bool) -> bool + Sync);

/// The fraction of the search that one more prime saves on average. An Elkies prime, which determines the trace modulo
/// ℓ, saves nearly all of it, and any other prime saves a little.
const SAVING: f64 = 0.55;

/// The most sums of points in a search, which bounds its memory.
const LONGEST_SEARCH: f64 = 1e6;

/// Below this cost a count is not worth waking a thread for. Measured by `tools/thresholds.py`.
const SHARED_COST: f64 = 5e3;

/// The bits of the trace that are gained when the largest ℓ grows by 1. The Elkies primes give 1/(2·ln 2) = 0.72, and
/// the other primes a little more.
const BITS_PER_UNIT: f64 = 0.8;

/// The most stages. The last ends at thousands of times the usual ℓ, far past what any memory holds.
const STAGES: usize = 48;

/// The plan of a search for the trace of y² = x³ + A·x + B, unless `is_wanted` rejects the curve.
pub fn gather(curve: &Curve<FiniteField>, is_wanted: AbortTest) -> Result<Option<SearchPlan>> {
    let refuse = || Method::Sea.refuse("a characteristic above the primes that it works with");
    let costs = SeaCosts::new(&curve.ring);
    // If p is below half of the largest ℓ of an average count, not even a lucky curve has enough primes below p.
    if *curve.ring.p() < costs.usual_prime / 2.0 - 10.0 {
        return refuse();
    }
    let threads = if costs.total() < SHARED_COST { 1 } else { parallel::threads() };
    let schedule = PrimeSchedule {
        curve,
        values: EisensteinValues::of(curve)?,
        stages: stages(&curve.ring, &costs),
        costs,
        is_wanted,
        state: Mutex::new(ScheduleState { known: Vec::new(), next_prime: 2, tables_begun: 1, ending: None }),
        jobs: Watch::part(),
    };
    for outcome in watch::map(&vec![(); threads], |()| schedule.work()) {
        outcome?;
    }
    let mut state = lock(&schedule.state);
    match state.ending.take() {
        Some(ScheduleEnd::Search(plan)) => Ok(Some(plan)),
        Some(ScheduleEnd::Abandon) => Ok(None),
        // The primes below p have run out.
        None => {
            let plan = SearchPlan::new(&state.known, &schedule.costs);
            if plan.cost() <= LONGEST_SEARCH { Ok(Some(plan)) } else { refuse() }
        }
    }
}

/// The primes that share one [`ModularTable`].
struct TableStage {
    range: Range<usize>,
    table: OnceLock<Result<Arc<ModularTable>>>,
}

/// The stages: a first that is cheap, a second that reaches far enough for most curves, and then further stages that
/// each cost about twice as much as the one before. The numbers are estimates, which affect only the time.
fn stages(field: &FiniteField, costs: &SeaCosts) -> Vec<TableStage> {
    let enough = (costs.usual_prime + 3.0 * costs.usual_prime.sqrt()) as usize;
    let mut borders = vec![LEAST_MODULAR_PRIME];
    if enough > 60 {
        borders.push(enough / 2);
    }
    let mut border = enough.max(30);
    for _ in 0..STAGES {
        borders.push(border);
        border += border / 5 + 12;
    }
    // The modular polynomial needs ℓ < p − 1. A p that does not fit in a `usize` sets no bound.
    let end = field.p().to_usize().map_or(usize::MAX, |p| p - 1);
    borders.windows(2).map(|pair| TableStage { range: pair[0]..pair[1].min(end), table: OnceLock::new() }).collect()
}

enum SeaJob {
    Examine {
        l: usize,
        stage: usize,
    },
    /// Making a table before it is needed.
    MakeTable {
        stage: usize,
    },
}

enum ScheduleEnd {
    Search(SearchPlan),
    /// The curve is not wanted, or a thread has failed.
    Abandon,
}

/// What the threads change.
struct ScheduleState {
    known: Vec<TraceResidues>,
    next_prime: usize,
    /// The number of stages up to the last whose table was begun ahead of time.
    tables_begun: usize,
    ending: Option<ScheduleEnd>,
}

/// What the threads share.
struct PrimeSchedule<'a> {
    curve: &'a Curve<FiniteField>,
    values: EisensteinValues<FiniteField>,
    costs: SeaCosts,
    is_wanted: AbortTest<'a>,
    stages: Vec<TableStage>,
    state: Mutex<ScheduleState>,
    /// Stops the jobs whose results are not needed.
    jobs: Arc<Watch>,
}

/// The least prime above n. Here n is at most the end of the last stage, so the prime fits in a `usize`.
fn prime_after(n: usize) -> usize {
    primes::next_prime(&n.into()).to_usize_wrapping()
}

impl PrimeSchedule<'_> {
    /// The loop of one thread.
    fn work(&self) -> Result<()> {
        let mut found = None;
        while let Some(job) = self.next_job(found)? {
            found = match self.jobs.run(|| self.run(job)) {
                Ok(residues) => residues,
                // The job was stopped because the work is over.
                Err(_) if lock(&self.state).ending.is_some() => break,
                Err(error) => {
                    // The other threads end too, and this error is the one that is reported.
                    lock(&self.state).ending = Some(ScheduleEnd::Abandon);
                    self.jobs.stop(Stop::Interrupt);
                    return Err(error);
                }
            };
        }
        Ok(())
    }

    fn run(&self, job: SeaJob) -> Result<Option<TraceResidues>> {
        match job {
            SeaJob::Examine { l: 2, .. } => prime::modulo_two(self.curve),
            SeaJob::Examine { l: 3, .. } => prime::modulo_three(self.curve, &self.costs),
            SeaJob::Examine { l, stage } => {
                prime::modulo(self.curve, &self.values, l, &*self.table(stage)?, &self.costs)
            }
            SeaJob::MakeTable { stage } => self.table(stage).map(|_| None),
        }
    }

    /// Takes in what the last job found, and gives the next unless the work is over.
    fn next_job(&self, found: Option<TraceResidues>) -> Result<Option<SeaJob>> {
        let mut state = lock(&self.state);
        if let Some(residues) = found {
            if !self.passes_abort_test(&residues) {
                state.ending = Some(ScheduleEnd::Abandon);
            }
            state.known.push(residues);
        }
        let plan = SearchPlan::new(&state.known, &self.costs);
        self.report(&plan)?;

        let l = state.next_prime;
        let cost_of_prime = self.costs.prime(l);
        // The bits that must still be found before the search costs no more than a prime.
        let missing_bits = plan.bits - 2.0 * cost_of_prime.log2();
        if state.ending.is_none() && plan.cost() <= LONGEST_SEARCH.min(cost_of_prime / SAVING) {
            state.ending = Some(ScheduleEnd::Search(plan));
        }
        if state.ending.is_some() {
            self.jobs.stop(Stop::Interrupt);
            return Ok(None);
        }

        let Some(stage) = self.stage_of(l) else { return Ok(None) };
        if state.tables_begun <= stage + 1 && self.will_need_next_stage(stage, l, missing_bits) {
            state.tables_begun = stage + 2;
            return Ok(Some(SeaJob::MakeTable { stage: stage + 1 }));
        }
        state.next_prime = prime_after(l);
        Ok(Some(SeaJob::Examine { l, stage }))
    }

    /// Asks the [`AbortTest`] about ℓ. The prime ℓ divides the count exactly if t ≡ q + 1 mod ℓ. Frobenius then has the
    /// rational eigenvalue 1, so q + 1 is never among the several traces that an Atkin prime leaves.
    fn passes_abort_test(&self, TraceResidues { l, traces }: &TraceResidues) -> bool {
        let q_plus_1 = (self.curve.ring.q() + 1u32).mod_u(*l as u32) as usize;
        (self.is_wanted)(*l, traces.contains(&q_plus_1))
    }

    fn report(&self, plan: &SearchPlan) -> Result<()> {
        let bits = self.costs.bits.ceil() as usize;
        let known = bits.saturating_sub(plan.bits.ceil() as usize);
        watch::report(format!("{known} of {bits} bits of the trace"));
        watch::progress(known, bits)
    }

    /// Whether ℓ is past the middle of its stage, the rest of that stage is not expected to give the missing bits, and
    /// the next stage contains a prime.
    fn will_need_next_stage(&self, stage: usize, l: usize, missing_bits: f64) -> bool {
        let range = &self.stages[stage].range;
        2 * l > range.start + range.end
            && missing_bits > BITS_PER_UNIT * range.end.saturating_sub(l) as f64
            && self.stage_of(prime_after(range.end)) == Some(stage + 1)
    }

    /// The stage of ℓ, unless ℓ is too large for p. The primes 2 and 3 need no table, and belong to the first stage.
    fn stage_of(&self, l: usize) -> Option<usize> {
        if l < LEAST_MODULAR_PRIME { Some(0) } else { self.stages.iter().position(|stage| l < stage.range.end) }
    }

    fn table(&self, stage: usize) -> Result<Arc<ModularTable>> {
        let TableStage { range, table } = &self.stages[stage];
        table.get_or_init(|| ModularTable::shared(self.curve.ring.p(), range.clone())).clone()
    }
}
