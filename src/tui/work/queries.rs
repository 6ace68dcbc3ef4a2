//! How a query is declared, and the queries that several views ask.

use std::sync::Arc;

use super::Subject;
use crate::analysis::amplification::Amplification;
use crate::analysis::cfl::{Cfl, Discretisation};
use crate::analysis::finding::Finding;
use crate::base::{Control, Error, Result};
use crate::optimizer::Optimum;
use crate::optimizer::certificate::{Certificate, certify};
use crate::optimizer::tradeoff::{Budget, Tradeoff, optimize_within};
use crate::report::cfl;
use crate::report::check::review;
use crate::report::memory::Memory;
use crate::report::properties::Properties;
use crate::report::region::Spectrum;
use crate::report::summary::Summary;
use crate::report::{Report, proof};
use crate::step::least_for_stair;

pub type Body<Q, A> = fn(&Q, &Subject, &Arc<Report>, &Control) -> Result<A>;

/// Declares queries: each has its fields, its answer, its urgency, its activity, and how it is answered.
macro_rules! queries {
    ($($name:ident { $($field:ident: $type:ty),* } -> $answer:ty, $urgency:ident, $activity:literal, $body:expr;)*) => {$(
        #[derive(Clone, PartialEq)]
        pub struct $name { $(pub $field: $type),* }

        impl $crate::tui::work::Query for $name {
            type Answer = $answer;
            const URGENCY: $crate::tui::work::Urgency = $crate::tui::work::Urgency::$urgency;
            const ACTIVITY: &'static str = $activity;

            fn answer(
                &self,
                subject: &$crate::tui::work::Subject,
                report: &std::sync::Arc<$crate::report::Report>,
                control: &$crate::base::Control,
            ) -> $crate::base::Result<$answer> {
                let body: $crate::tui::work::queries::Body<Self, $answer> = $body;
                body(self, subject, report, control)
            }
        }
    )*};
}
pub(in crate::tui) use queries;

queries! {
    ReportOf {} -> Arc<Report>, Instant, "optimising",
        |_, _, report, _| Ok(report.clone());
    PropertiesOf {} -> Properties, Soon, "analysing",
        |_, subject, report, control| Properties::new(&subject.method, report, control);
    SummaryOf { on: Option<Discretisation> } -> Summary, Background, "costing",
        |query, subject, report, control| Summary::of(&subject.method, report, query.on.as_ref(), control);
    CflOf { on: Discretisation, budget: Option<Budget> } -> (Cfl, Spectrum), Soon, "following the modes",
        |query, subject, report, control| {
            let optimum = chosen_optimum(report, query.budget, control)?;
            let found = cfl::of_step(&subject.method, optimum.as_ref(), &report.xi, &query.on, control)?;
            let k_tilde = optimum.map(|optimum| optimum.perturbation).or(subject.method.perturbation());
            let spectrum = Spectrum::new(Amplification::new(&report.tableau, k_tilde.as_ref()), &query.on.operator, &found);
            Ok((found, spectrum))
        };
    TradeoffOf {} -> Tradeoff, Soon, "costing",
        |_, _, report, control| Tradeoff::of(&report.tableau, &report.xi, control);
    MemoryOf { budget: Budget } -> Memory, Background, "planning",
        |query, subject, report, control| {
            let optimum = optimize_within(&report.tableau, &report.xi, Some(query.budget), control)?;
            Memory::of(&subject.method, Some(&optimum), &report.xi, control)
        };
    WorkArraysOf {} -> Vec<usize>, Background, "planning",
        |_, subject, report, control| {
            let found = Tradeoff::of(&report.tableau, &report.xi, control)?;
            let least = |stair| least_for_stair(&subject.method, &report.tableau, stair, &report.xi, control);
            found.stairs().iter().map(least).collect()
        };
    FindingsOf {} -> Vec<Finding>, Background, "checking",
        |_, subject, _, control| review(&subject.method, control);
    ProofOf {} -> Certificate, Last, "proving",
        |_, subject, _, control| {
            if !proof::is_affordable(&subject.method) {
                return Err(Error::Limit("a proof would take long; the Proof view starts it".to_owned()));
            }
            certify(&subject.method, &subject.xi, proof::DIGITS, control)
        };
}

/// The perturbation that the user's budget buys, if they have chosen one.
pub fn chosen_optimum(report: &Report, budget: Option<Budget>, control: &Control) -> Result<Option<Optimum>> {
    budget.map(|budget| optimize_within(&report.tableau, &report.xi, Some(budget), control)).transpose()
}
