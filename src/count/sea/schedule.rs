//! Going through the primes on all cores, until a search is cheaper than another.

use super::elkies::Image;
use super::modular::{Forms, Modular};
use super::plan::{Costs, Plan, Residue};
use super::table::Table;
use super::{atkin, eigenvalue};
use crate::algebra::factor::finite::split_roots;
use crate::algebra::integer::primes;
use crate::algebra::quotient::{Frobenius, PackedQuotient};
use crate::algebra::{Field, FiniteField, Polys, Ring};
use crate::count::Method;
use crate::curve::Curve;
use crate::error::Result;
use crate::runtime::parallel;
use crate::runtime::watch::{self, Stop, Watch, lock};
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

/// Is told ℓ and whether it divides the number of points, and says whether the count is still wanted.
pub type Sieve<'a> = &'a (dyn Fn(usize, bool) -> bool + Sync);

/// Another prime saves this part of the search, on average.
const SAVING: f64 = 0.55;

/// The most sums of points in a search, which bounds its memory.
const LONGEST_SEARCH: f64 = 1e6;

/// Below this cost a count is not worth waking a thread for.
const SHARED_COST: f64 = 5e3;

/// The most stages. The last ends at thousands of times the usual ℓ, far past what any memory holds.
const STAGES: usize = 48;

/// The primes that share one pass of [`Table`].
struct Stage {
    range: Range<usize>,
    table: OnceLock<Result<Arc<Table>>>,
}

/// A first stage that is cheap, a second that is enough for most curves, and then steps that each cost twice the last.
fn stages(field: &FiniteField, costs: &Costs) -> Vec<Stage> {
    let (main, end) =
        ((costs.usual + 3.0 * costs.usual.sqrt()) as usize, field.p().to_usize().map_or(usize::MAX, |p| p - 1));
    let later = std::iter::successors(Some(main.max(30)), |bound| Some(bound + bound / 5 + 12)).take(STAGES);
    let bounds: Vec<_> = [5].into_iter().chain((main > 60).then_some(main / 2)).chain(later).collect();
    bounds.windows(2).map(|pair| Stage { range: pair[0]..pair[1].min(end), table: OnceLock::new() }).collect()
}

enum Job {
    Prime(usize),
    /// Making a table before it is needed.
    Table(usize),
}

/// What the threads share.
struct Board {
    known: Vec<Residue>,
    next: usize,
    /// The stages whose tables a thread has begun.
    begun: usize,
    /// The plan to end with, or nothing if the sieve has rejected the curve.
    ending: Option<Option<Plan>>,
}

struct Work<'a> {
    curve: &'a Curve<FiniteField>,
    forms: Forms<FiniteField>,
    costs: Costs,
    sieve: Sieve<'a>,
    stages: Vec<Stage>,
    board: Mutex<Board>,
    /// Stops the jobs whose results are not needed.
    jobs: Arc<Watch>,
}

impl Work<'_> {
    fn stage_of(&self, l: usize) -> Option<usize> {
        self.stages.iter().position(|stage| l < stage.range.end).or((l < 5).then_some(0))
    }

    fn table(&self, stage: usize) -> Result<Arc<Table>> {
        let stage = &self.stages[stage];
        stage.table.get_or_init(|| Table::shared(self.curve.ring.p(), stage.range.clone())).clone()
    }

    /// The traces modulo ℓ that are possible, unless the prime tells nothing.
    fn examine(&self, l: usize) -> Result<Option<Vec<usize>>> {
        let (curve, k, polys) = (self.curve, &self.curve.ring, Polys(self.curve.ring.clone()));
        if l == 2 {
            return Ok(Some(vec![usize::from(!curve.has_two_torsion()?)]));
        }
        // For ℓ = 3 the x of a point names its subgroup.
        let stage = self.stage_of(l).filter(|_| l > 3);
        let modular = stage.map(|stage| Modular::new(&self.forms, l, &*self.table(stage)?)).transpose()?;
        let u =
            modular.as_ref().map_or_else(|| polys.monic(&curve.psi_3()), |modular| Ok(modular.polynomial.clone()))?;
        let ring = PackedQuotient::new(k, &u)?;
        let image = Frobenius::of_prime(ring.field(), &ring)?.x_to_q()?;
        let (roots, slope) = (split_roots(k, ring.gcd(&ring.sub(&image, &ring.x()))?)?, polys.derivative(&u));
        if roots.is_empty() {
            return atkin::traces(&ring, &u, &image, &self.costs).map(Some);
        }
        // Two subgroups that share a root need not be rational.
        let Some(root) = roots.iter().find(|root| !k.is_zero(&polys.evaluate(&slope, root))) else { return Ok(None) };
        let kernel = match &modular {
            Some(modular) => Image::new(&self.forms, modular, root)?.kernel(curve, l)?,
            None => polys.linear(root),
        };
        Ok(eigenvalue::trace(curve, &kernel)?.map(|trace| vec![trace]))
    }

    /// Takes in a prime's traces, and gives the next job unless the work is over.
    fn next_job(&self, found: Option<Residue>) -> Result<Option<Job>> {
        let mut board = lock(&self.board);
        if let Some(Residue { l, traces }) = &found {
            let divides = traces.contains(&((self.curve.ring.q() + 1u32).mod_u(*l as u32) as usize));
            if !(self.sieve)(*l, divides) {
                board.ending = Some(None);
            }
        }
        board.known.extend(found);
        let (plan, l) = (Plan::new(&board.known, &self.costs), board.next);
        let (bits, missing) = (self.costs.bits.ceil() as usize, plan.bits - 2.0 * self.costs.prime(l).log2());
        let known = bits.saturating_sub(plan.bits.ceil() as usize);
        watch::report(format!("{known} of {bits} bits of the trace"));
        watch::progress(known, bits)?;
        if board.ending.is_none() && plan.cost() <= LONGEST_SEARCH.min(self.costs.prime(l) / SAVING) {
            board.ending = Some(Some(plan));
        }
        if board.ending.is_some() {
            self.jobs.stop(Stop::Interrupt);
            return Ok(None);
        }
        let Some(stage) = self.stage_of(l) else { return Ok(None) };
        // About 0.8 bits come from each unit of the range of ℓ.
        let range = &self.stages[stage].range;
        let will_run_out = 2 * l > range.start + range.end && missing > 0.8 * range.end.saturating_sub(l) as f64;
        if board.begun <= stage + 1
            && will_run_out
            && self.stage_of(primes::next_prime(&range.end.into()).to_usize_wrapping()) == Some(stage + 1)
        {
            board.begun = stage + 2;
            return Ok(Some(Job::Table(stage + 1)));
        }
        board.next = primes::next_prime(&l.into()).to_usize_wrapping();
        Ok(Some(Job::Prime(l)))
    }

    fn run(&self) -> Result<()> {
        let mut found = None;
        while let Some(job) = self.next_job(found.take())? {
            let result = self.jobs.run(|| match job {
                Job::Prime(l) => Ok(self.examine(l)?.map(|traces| Residue { l, traces })),
                Job::Table(stage) => self.table(stage).map(|_| None),
            });
            match result {
                Ok(residue) => found = residue,
                Err(_) if lock(&self.board).ending.is_some() => break,
                Err(error) => {
                    // The other threads end too, and this error is the one that is reported.
                    lock(&self.board).ending = Some(None);
                    self.jobs.stop(Stop::Interrupt);
                    return Err(error);
                }
            }
        }
        Ok(())
    }
}

/// The plan of a search for the trace of y² = x³ + A·x + B, unless the sieve rejects the curve.
pub fn gather(curve: &Curve<FiniteField>, sieve: Sieve) -> Result<Option<Plan>> {
    let (costs, too_small) =
        (Costs::new(&curve.ring), || Method::Sea.refuse("a characteristic above the primes that it works with"));
    if *curve.ring.p() < costs.usual / 2.0 - 10.0 {
        return too_small();
    }
    let threads = if costs.total() < SHARED_COST { 1 } else { parallel::threads() };
    let board = Mutex::new(Board { known: Vec::new(), next: 2, begun: 1, ending: None });
    let work = Work {
        curve,
        forms: Forms::of(curve)?,
        stages: stages(&curve.ring, &costs),
        costs,
        sieve,
        board,
        jobs: Watch::part(),
    };
    watch::map(&vec![(); threads], |()| work.run()).into_iter().collect::<Result<()>>()?;
    let mut board = lock(&work.board);
    let last_resort = Plan::new(&board.known, &work.costs);
    board
        .ending
        .take()
        .map_or_else(|| if last_resort.cost() <= LONGEST_SEARCH { Ok(Some(last_resort)) } else { too_small() }, Ok)
}
