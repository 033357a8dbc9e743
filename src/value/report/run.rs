//! An inspected run over any ring of the shell, with its intermediates as ordinary values.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;

use super::fields::{self, Dependence, Family, Field};
use super::{AllFields, Checked, Costs, Report, block_argument};
use crate::control::{poll, reserve};
use crate::engine::kaltofen::{Identity, Inspection, Schedule};
use crate::matrix::Matrix;
use crate::ring::sparse::{Polynomial, Term, Variable};
use crate::ring::tower::Element;
use crate::syntax::{Result, fail};
use crate::value::notation::Notation;
use crate::value::storage::Storage;
use crate::value::{AnyMatrix, Object};

pub struct Run {
    pub input: AnyMatrix,
    pub schedule: Schedule,
    /// The series variable, which a run over a field does without.
    pub variable: Option<Variable>,
    observed: Box<dyn Observed>,
}

/// How large a field is.
pub struct Size {
    pub shape: (usize, usize),
    /// For each power of the series variable, the bits of the largest coefficient; 0 where all vanish.
    pub bits: Vec<u64>,
}

impl Size {
    pub fn degree(&self) -> usize {
        self.bits.iter().rposition(|&bits| bits > 0).unwrap_or(0)
    }

    pub fn most_bits(&self) -> u64 {
        self.bits.iter().copied().max().unwrap_or(0)
    }
}

/// An [`Inspection`] with its ring, whatever their types.
trait Observed: Send + Sync {
    /// Passes each entry's coefficients through `convert`; `None` if the name is no such field.
    fn table(&self, name: &str, convert: &dyn Fn(Vec<Element>) -> Element) -> Option<Matrix<Element>>;
    fn size(&self, name: &str) -> Option<Size>;
    fn check(&self) -> Vec<Identity>;
    fn eager_and_naive(&self) -> [AnyMatrix; 2];
}

struct Typed<R: Storage>(R, Inspection<R::Element>);

impl<R: Storage> Typed<R> {
    fn lists(&self, name: &str) -> Option<Cow<'_, Matrix<Vec<R::Element>>>> {
        let Self(ring, run) = self;
        let constant = |a: &Matrix<R::Element>| Cow::Owned(a.map(|entry| vec![entry.clone()]));
        let (m, scalar) = (run.m, |list: Vec<R::Element>| Cow::Owned(Matrix::from([[list]])));
        let row = |blocks: &[Vec<R::Element>]| {
            Cow::Owned(Matrix::from_fn(m, blocks.len() / m, |i, j| {
                blocks[(j / m * m + i) * m + j % m].clone()
            }))
        };
        Some(match name {
            "A" => constant(&run.A),
            "C" => constant(&run.C),
            "phi" => constant(&run.phi),
            "psi" => constant(&run.psi),
            "Z" => Cow::Borrowed(&run.Z),
            "v" => Cow::Borrowed(&run.v),
            "B" => Cow::Borrowed(&run.B),
            "u" => Cow::Borrowed(&run.u),
            "h" => row(&run.h),
            "H" => Cow::Owned(run.H()),
            "H_A" => Cow::Owned(run.H_A()),
            "f" => row(&run.f),
            "det_Z" => scalar(run.det_Z.clone()),
            "det" => scalar(vec![run.det.clone()]),
            "g" => row(&run.g),
            "g_star" => row(&run.g_star),
            "sigma_H" => row(&run.sigma_H),
            "sigma_HA" => row(&run.sigma_HA),
            "w" => row(&run.w),
            "dh" => row(&run.dh),
            "dH" => Cow::Borrowed(&run.dH),
            "dU" => Cow::Borrowed(&run.dU),
            "dV" => Cow::Borrowed(&run.dV),
            "dB" => Cow::Borrowed(&run.dB),
            "dB_high" => Cow::Borrowed(&run.dB_high),
            "dB_low" => constant(&run.dB_low),
            "lazy_high" => constant(&run.lazy_high),
            "lazy_low" => constant(&run.lazy_low),
            "baby_part" => constant(&run.baby_part),
            "adj" => constant(&run.adj),
            "adj_Z" => Cow::Owned(run.adj_Z(ring)),
            _ => return None,
        })
    }
}

impl<R: Storage> Observed for Typed<R> {
    fn table(&self, name: &str, convert: &dyn Fn(Vec<Element>) -> Element) -> Option<Matrix<Element>> {
        Some(
            self.lists(name)?
                .map(|list| convert(list.iter().map(|coefficient| self.0.general(coefficient)).collect())),
        )
    }

    fn size(&self, name: &str) -> Option<Size> {
        let (lists, mut most) = (self.lists(name)?, Vec::new());
        for list in lists.entries() {
            poll();
            most.resize(most.len().max(list.len()), 0);
            most.iter_mut()
                .zip(list)
                .for_each(|(most, coefficient)| *most = self.0.general(coefficient).bits().max(*most));
        }
        Some(Size { shape: lists.shape(), bits: most })
    }

    fn check(&self) -> Vec<Identity> {
        self.1.check(&self.0)
    }

    fn eager_and_naive(&self) -> [AnyMatrix; 2] {
        self.1.eager_and_naive(&self.0).map(|a| self.0.wrap(a))
    }
}

/// An estimate of the memory that a run takes.
fn run_bytes(a: &AnyMatrix, order: usize) -> f64 {
    /// Matrices of whole series that are alive at once, while dB is formed.
    const SERIES_MATRICES: f64 = 4.0;
    let (n, ring) = (order as f64, a.tower());
    let entries = a.elements();
    // Measured: the coefficients reach about 1.7 n^2 bits on entries of one digit, and a product of n entries
    // adds its own size.
    let entry_bits = entries.entries().iter().map(Element::bits).max().unwrap_or(0) as f64;
    let bits = ring.modulus().map_or(n * (1.7 * n + entry_bits), |modulus| modulus.bits() as f64);
    let degrees = Polynomial::degrees(entries.entries().iter().flat_map(Element::parts));
    let length =
        |(variable, &degree): (&Variable, &u64)| match (ring.precisions().get(variable), ring.relation()) {
            (Some(&precision), _) => (n * degree as f64 + 1.0).min(precision as f64),
            (_, Some(relation)) if relation.variable == *variable => relation.ring.degree() as f64,
            _ => n * degree as f64 + 1.0,
        };
    let in_box: f64 = degrees.iter().map(length).product();
    let terms = entries.entries().iter().map(|entry| entry.terms() as f64).sum::<f64>();
    let products: f64 = (1..=a.rows()).map(|k| (terms + k as f64) / k as f64).product();
    let element = match a {
        AnyMatrix::Words(..) => 24.0,
        AnyMatrix::General(..) => in_box.min(products) * (size_of::<Term>() as f64 + bits / 8.0) / 2.0,
        _ => size_of::<(Element, Term)>() as f64 + bits / 8.0,
    };
    SERIES_MATRICES * n * n * (n + 1.0) * element
}

impl Run {
    /// The division-free run, in the matrix's own ring. Only words repay having it compiled for their own type.
    pub fn new(a: &AnyMatrix, schedule: Schedule) -> Result<Self> {
        reserve(run_bytes(a, schedule.N()));
        let observed = match a {
            AnyMatrix::Words(ring, a) => observed(ring, Inspection::new(ring, a, schedule)),
            _ => {
                let ring = &a.tower();
                observed(ring, Inspection::new(ring, &*ring.entries(a)?, schedule))
            }
        };
        Ok(Self {
            input: a.clone(),
            schedule,
            variable: Some(Variable::fresh("z", &a.variables())),
            observed,
        })
    }

    pub fn over_field<R: Storage>(ring: &R, inspection: Inspection<R::Element>, schedule: Schedule) -> Self {
        Self {
            input: ring.wrap(inspection.A.clone()),
            schedule,
            variable: None,
            observed: observed(ring, inspection),
        }
    }

    pub fn size(&self, name: &str) -> Option<Size> {
        self.observed.size(name)
    }

    pub(super) fn eager_and_naive(&self) -> [AnyMatrix; 2] {
        self.observed.eager_and_naive()
    }

    fn matrix(&self, name: &str, dependence: Dependence) -> Result<AnyMatrix> {
        let variable = self.variable.unwrap_or(Variable::new("z"));
        let mut ring = self.input.tower();
        if self.variable.is_some() && dependence == Dependence::Series {
            ring = ring.with_precision(variable, self.schedule.N() as u64 + 1);
        }
        match self.observed.table(name, &|coefficients| ring.in_powers_of(variable, coefficients)) {
            Some(table) if table.cols() > 0 => Ok(ring.wrap(table)),
            _ if self.schedule.m > 1 => fail!("the block algorithm has no `{name}`"; "`w` takes its place"),
            _ => {
                fail!("`{name}` does not exist, as A and so H_A are singular"; "the run without `u` and `v` has it")
            }
        }
    }

    pub fn field(self: &Arc<Self>, field: &Field) -> Result<Object> {
        Ok(match field.name {
            "n" => self.schedule.n.into(),
            "m" => self.schedule.m.into(),
            "all" => {
                let of_steps = fields::ALL.iter().filter(|field| field.step.is_some());
                let fields =
                    of_steps.filter_map(|field| Some((field.name, self.field(field).ok()?))).collect();
                Report::All(AllFields { run: Arc::clone(self), fields }).into()
            }
            "r" => self.schedule.r.into(),
            "s" => self.schedule.s.into(),
            "check" => {
                Report::Check(Checked { run: Arc::clone(self), identities: self.observed.check() }).into()
            }
            "cost" => {
                Report::Cost(Costs { run: Some(Arc::clone(self)), ..Costs::count(self.schedule) }).into()
            }
            "det" | "det_Z" => self.matrix(field.name, field.dependence)?.get(0, 0).into(),
            name => self.matrix(name, field.dependence)?.into(),
        })
    }

    /// How many members a field has, and a way to take each.
    fn family(&self, field: &Field) -> Result<(usize, impl Fn(usize) -> Object)> {
        let (whole, m) = (self.matrix(field.name, field.dependence)?, self.schedule.m);
        let count = if field.family == Some(Family::Rows) { whole.rows() } else { whole.cols() } / m;
        let member = move |i: usize| match field.family {
            Some(Family::Rows) => whole.block(i * m..(i + 1) * m, 0..whole.cols()).into(),
            Some(Family::Entries) if m == 1 => whole.get(0, i).into(),
            _ => whole.block(0..whole.rows(), i * m..(i + 1) * m).into(),
        };
        Ok((count, member))
    }

    pub(super) fn members(&self, field: &Field) -> Result<Vec<Object>> {
        let (count, member) = self.family(field)?;
        Ok((0..count).map(member).collect())
    }

    pub(super) fn member(&self, field: &Field, subscript: &BigInt) -> Result<Object> {
        let (count, member) = self.family(field)?;
        let Some(i) = usize::try_from(subscript).ok().filter(|&i| i < count) else {
            fail!("the subscript of `{}` runs from 0 to {}", field.name, count - 1);
        };
        Ok(member(i))
    }

    pub(super) fn recipe(&self, notation: &Notation) -> String {
        let given = [("u", "phi"), ("v", "psi")].into_iter().filter(|_| self.variable.is_none());
        let projections = given.filter_map(|(name, field)| {
            Some(format!(", {name} = {}", notation.matrix(&self.matrix(field, Dependence::Constant).ok()?)))
        });
        format!(
            "inspect({}, r = {}{}{})",
            notation.matrix(&self.input),
            self.schedule.r,
            block_argument(self.schedule),
            projections.collect::<String>()
        )
    }
}

fn observed<R: Storage>(ring: &R, inspection: Inspection<R::Element>) -> Box<dyn Observed> {
    Box::new(Typed(ring.clone(), inspection))
}
