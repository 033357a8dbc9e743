//! What `inspect`, `lazy`, `cost` and the normal forms give, and their fields.

pub mod fields;
mod lazy;
mod run;

use std::sync::Arc;

use num_bigint::BigInt;

pub use lazy::{LazyProduct, LazyRun};
pub use run::Run;

use super::Object;
use super::forms::Form;
use super::notation::Notation;
use crate::engine::kaltofen::{Cost, Identity, Schedule};
use crate::syntax::{Diagnostic, Result, fail, nearest};

pub enum Report {
    Run(Arc<Run>),
    All(AllFields),
    Check(Checked),
    LazyRun(LazyRun),
    LazyProduct(LazyProduct),
    Cost(Costs),
    Form(Form),
}

/// Every field of a run that has a value, computed.
pub struct AllFields {
    run: Arc<Run>,
    pub fields: Vec<(&'static str, Object)>,
}

/// What a call needs for a schedule's blocks.
fn block_argument(schedule: Schedule) -> String {
    if schedule.m == 1 { String::new() } else { format!(", m = {}", schedule.m) }
}

pub struct Checked {
    run: Arc<Run>,
    pub identities: Vec<Identity>,
}

pub fn all_hold(checked: &Checked) -> bool {
    checked.identities.iter().all(|identity| identity.holds != Some(false))
}

/// The counts at one order, and at smaller ones to show their growth.
pub struct Costs {
    run: Option<Arc<Run>>,
    pub schedule: Schedule,
    /// By rising order; the last is the one that was asked for.
    pub by_order: Vec<Cost>,
}

impl Costs {
    /// How many orders are counted, each half of the next.
    const ORDERS: usize = 4;

    pub fn count(schedule: Schedule) -> Self {
        let smaller = (1..Self::ORDERS)
            .map(|halvings| schedule.n >> halvings)
            .filter(|&n| n >= schedule.m)
            .map(|n| Schedule::paper(n, schedule.m));
        // The largest goes first, so that one too large is refused at once.
        let mut by_order: Vec<_> = std::iter::once(schedule).chain(smaller).map(Cost::count).collect();
        by_order.reverse();
        Self { run: None, schedule, by_order }
    }

    /// One order alone, with the paper's schedule.
    pub fn of(cost: Cost) -> Self {
        Self { run: None, schedule: Schedule::paper(cost.n, cost.m), by_order: vec![cost] }
    }

    pub fn last(&self) -> &Cost {
        self.by_order.last().expect("the order that was asked for")
    }

    fn fields(&self) -> Vec<(&'static str, Object)> {
        let cost = self.last();
        let totals = [
            ("det", cost.det()),
            ("eager", cost.eager()),
            ("lazy", cost.lazy()),
            ("autodiff", cost.autodiff),
            ("berkowitz", cost.berkowitz),
            ("berkowitz_det", cost.berkowitz_det),
        ];
        let divisions = totals.iter().map(|total| total.1.divisions).sum();
        let counts = totals
            .map(|(name, count)| (name, count.total()))
            .into_iter()
            .chain([("divisions", divisions), ("n", cost.n as u64)]);
        counts.map(|(name, count)| (name, BigInt::from(count).into())).collect()
    }
}

impl Report {
    /// Its name in JSON.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Run(_) | Self::All(_) => "inspect",
            Self::Check(_) => "check",
            Self::LazyRun(_) | Self::LazyProduct(_) => "lazy",
            Self::Cost(_) => "cost",
            Self::Form(form) => form.kind(),
        }
    }

    /// The fields that are at hand without computing. For a run, that is a few of many.
    pub fn summary(&self) -> Vec<(&'static str, Object)> {
        match self {
            Self::Run(run) => ["n", "m", "r", "s", "det", "adj"]
                .into_iter()
                .filter(|&name| name != "m" || run.schedule.m > 1)
                .filter_map(|name| Some((name, run.field(fields::find(name)?).ok()?)))
                .collect(),
            Self::All(all) => all.fields.clone(),
            Self::Check(checked) => vec![("ok", Object::Boolean(all_hold(checked)))],
            Self::LazyRun(lazy) => lazy.fields.clone(),
            Self::LazyProduct(lazy) => lazy.fields.clone(),
            Self::Cost(costs) => costs.fields(),
            Self::Form(form) => form.fields.clone(),
        }
    }

    pub fn field_names(&self) -> Vec<&'static str> {
        match self {
            Self::Run(_) => fields::ALL.iter().map(|field| field.name).collect(),
            _ => self.summary().into_iter().map(|field| field.0).collect(),
        }
    }

    pub fn field(&self, name: &str) -> Result<Object> {
        let found = match self {
            Self::Run(run) => fields::find(name).map(|field| run.field(field)).transpose()?,
            _ => self.summary().into_iter().find(|field| field.0 == name).map(|field| field.1),
        };
        found.ok_or_else(|| {
            let names = self.field_names();
            let help = nearest(name, names.iter().copied())
                .unwrap_or_else(|| format!("its fields are {}", names.join(", ")));
            Diagnostic::new(format!("this report has no field `{name}`")).with_help(help)
        })
    }

    /// One member of a family, by the paper's subscript: `run.h(3)`.
    pub fn member(&self, name: &str, subscript: &BigInt) -> Result<Object> {
        match (self, fields::find(name)) {
            (Self::Run(run), Some(field)) if field.family.is_some() => run.member(field, subscript),
            _ => {
                self.field(name)?;
                fail!("`{name}` takes no subscript"; "leave out the round brackets; square ones pick an entry")
            }
        }
    }

    /// All the members of a family, if the field is one.
    pub fn members(&self, name: &str) -> Option<Vec<Object>> {
        let Self::Run(run) = self else { return None };
        run.members(fields::find(name).filter(|field| field.family.is_some())?).ok()
    }

    /// The call that makes this report again.
    pub fn recipe(&self, notation: &Notation) -> String {
        match self {
            Self::Run(run) => run.recipe(notation),
            Self::Check(checked) => checked.run.recipe(notation) + ".check",
            Self::LazyRun(lazy) => format!("lazy({})", lazy.run.recipe(notation)),
            Self::LazyProduct(lazy) => format!(
                "lazy({}, {})",
                lazy.inputs.each_ref().map(|input| notation.scalar(input)).join(", "),
                lazy.n
            ),
            Self::Cost(Costs { run: Some(run), .. }) => run.recipe(notation) + ".cost",
            Self::Cost(costs) => format!("cost({}{})", costs.schedule.n, block_argument(costs.schedule)),
            Self::All(all) => all.run.recipe(notation) + ".all",
            Self::Form(form) => form.written(notation),
        }
    }
}
