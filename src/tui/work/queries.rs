//! Every question that a pane can ask, and the library call that answers it.

use std::ops::Range;
use std::sync::Arc;

use super::{Query, Subject, Urgency};
use crate::analysis::diagnosis::{Finding, check};
use crate::base::{Control, Place, Result};
use crate::experiments::advection::{self, Advection, Pulse};
use crate::experiments::leveque_yee::LevequeYee;
use crate::experiments::logistic::{self, Logistic, Run};
use crate::optimizer::certificate::{Certificate, certify};
use crate::optimizer::splitting::Rule;
use crate::report::agreement::Agreement;
use crate::report::forms::{FormView, Kind};
use crate::report::linear::{Linear, Thresholds};
use crate::report::properties::{Properties, Region};
use crate::report::scan::{self, Point, Span};
use crate::report::slopes::SlopeMap;
use crate::report::trace::{Bisection, TraceView, Tracer};
use crate::report::{Report, proof, rounding};

/// Declares queries: each has its fields, its answer, its urgency, its activity, and how it is answered.
macro_rules! queries {
    ($($name:ident { $($field:ident: $type:ty),* } -> $answer:ty, $urgency:ident, $activity:literal, $body:expr;)*) => {$(
        #[derive(Clone, PartialEq)]
        pub struct $name { $(pub $field: $type),* }

        impl Query for $name {
            type Answer = $answer;
            const URGENCY: Urgency = Urgency::$urgency;
            const ACTIVITY: &'static str = $activity;

            fn answer(&self, subject: &Subject, report: &Arc<Report>, control: &Control) -> Result<$answer> {
                let body: fn(&Self, &Subject, &Arc<Report>, &Control) -> Result<$answer> = $body;
                body(self, subject, report, control)
            }
        }
    )*};
}

queries! {
    ReportOf {} -> Arc<Report>, Instant, "optimising",
        |_, _, report, _| Ok(report.clone());
    FormOf { kind: Kind, r: Option<f64> } -> FormView, Instant, "solving",
        |query, subject, report, _| FormView::new(&subject.method, report, query.kind, query.r.unwrap_or(report.default_r()));
    TraceOf { r: Option<f64>, rule: Rule, position: usize } -> TraceView, Instant, "splitting",
        |query, _, report, control| {
            let r = query.r.unwrap_or(report.default_r());
            Tracer { tableau: &report.tableau, xi: &report.xi, r, rule: query.rule }.view(query.position, control)
        };
    BisectionOf { rule: Rule } -> Bisection, Soon, "bisecting",
        |query, _, report, control| Bisection::new(&report.tableau, &report.xi, query.rule, control);
    SlopesOf { rows: Range<usize>, columns: Range<usize> } -> SlopeMap, Soon, "differentiating",
        |query, _, report, control| SlopeMap::new(report, query.rows.clone(), query.columns.clone(), control);
    ScanOf { place: Place, span: Span, points: usize } -> (Place, Vec<Point>), Soon, "scanning",
        |query, subject, _, control| {
            let points = scan::scan(&subject.method, &query.place, &query.span, query.points, &subject.xi, control)?;
            Ok((query.place.clone(), points))
        };
    PropertiesOf {} -> Properties, Soon, "analysing",
        |_, subject, report, control| Properties::new(&subject.method, report, control);
    RegionOf { original: Option<Arc<Subject>>, dots: (usize, usize) } -> Region, Soon, "tracing the region",
        |query, _, report, control| {
            let original = query.original.as_ref().map(|original| original.method.tableau());
            Region::new(&report.tableau, original.as_ref(), query.dots, control)
        };
    LinearOf {} -> Linear, Soon, "enclosing",
        |_, subject, report, control| Linear::new(&subject.method, report, control);
    LogisticOf {} -> Logistic, Soon, "integrating",
        |_, _, report, control| Logistic::run(&report.tableau, control);
    RunsOf { h: f64 } -> [Run; 2], Soon, "integrating",
        |query, _, report, control| logistic::runs(&report.tableau, query.h, control);
    LevequeYeeOf {} -> LevequeYee, Soon, "integrating",
        |_, _, report, control| LevequeYee::run(&report.tableau, control);
    AdvectionOf {} -> Advection, Soon, "integrating",
        |_, _, report, control| Advection::run(&report.tableau, control);
    PulseOf { cfl: f64 } -> Pulse, Soon, "integrating",
        |query, _, report, control| advection::pulse(&report.tableau, query.cfl, control);
    ThresholdsOf {} -> Thresholds, Background, "finding threshold factors",
        |_, subject, report, control| Thresholds::new(&subject.method, report, control);
    AgreementOf {} -> (bool, String), Background, "cross-checking",
        |_, _, report, control| Ok(Agreement::new(report, control)?.verdict(report));
    RoundingOf {} -> Option<String>, Background, "checking",
        |_, subject, report, control| rounding::note(&subject.method, report, control);
    FindingsOf {} -> Vec<Finding>, Background, "checking",
        |_, subject, _, control| check(&subject.method, control);
    ProofOf { insisted: bool } -> Certificate, Last, "proving",
        |query, subject, _, control| {
            if !query.insisted && !proof::is_affordable(&subject.method) {
                return Err(crate::base::Error::undefined("a proof would take long; the Proof view starts it"));
            }
            certify(&subject.method, &subject.xi, proof::DIGITS, control)
        };
}
