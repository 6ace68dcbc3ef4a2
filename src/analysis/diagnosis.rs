//! What is wrong with a method as typed, and how to mend it.

use super::order::{self, Order};
use super::radius::{ssp_coefficient, ssp_coefficient_within};
use super::typo::{self, Goal, Repair};
use crate::base::text::count;
use crate::base::{Control, Place, Result, limits};
use crate::method::{Entry, Method, Tableau};
use crate::number::{Scalar, Value, display, largest, sum};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The tableau is probably not the one that was meant.
    Error,
    /// Worth knowing, such as an effect of rounding.
    Note,
}

/// One result of [`check`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    /// What was found, in a sentence.
    pub message: String,
    /// The entries concerned.
    pub places: Vec<Place>,
    /// New texts for entries that would mend it, for [`Method::with_entry`].
    pub suggestion: Vec<(Place, String)>,
}

impl Finding {
    fn error(message: String, places: Vec<Place>) -> Self {
        Self { severity: Severity::Error, message, places, suggestion: Vec::new() }
    }

    fn note(message: String) -> Self {
        Self { severity: Severity::Note, ..Self::error(message, Vec::new()) }
    }

    fn suggesting(message: String, suggestion: Vec<(Place, String)>) -> Self {
        let places = suggestion.iter().map(|(place, _)| place.clone()).collect();
        Self { suggestion, ..Self::error(message, places) }
    }
}

/// Checks the nodes, the weights, the claimed order and the shape, and looks for a single wrong entry.
/// The likeliest cause comes first.
///
/// # Errors
/// If cancelled.
pub fn check(method: &Method, control: &Control) -> Result<Vec<Finding>> {
    let tableau = method.tableau();
    let order = Order::of(&tableau, control)?;
    let cause = match stray_diagonal(method, &tableau, &order, control)? {
        Some(stray) => Some(stray),
        None => wrong_entry(method, &tableau, &order, control)?,
    };
    let mended = cause
        .as_ref()
        .and_then(|cause| cause.suggestion.first())
        .and_then(|(place, text)| method.with_entry(place, text).ok());
    let mut findings: Vec<Finding> = cause.into_iter().collect();
    findings.extend((0..method.stages()).filter_map(|i| wrong_node(method, mended.as_ref(), i)));
    findings.extend(wrong_weights(method, &order));
    findings.extend(unmet_claim(method, &order));
    findings.extend(wrong_embedded_weights(method, &tableau));
    if findings.is_empty() && order.residual > limits::RESIDUAL_NOISE {
        findings.push(Finding::note(format!(
            "The conditions for order {} hold to {} only, which is what rounding leaves.",
            order.order,
            display::significant(order.residual, 1)
        )));
    }
    findings.extend(rounded_ssp_coefficient(method, &tableau, control)?.map(Finding::note));
    findings.sort_by_key(|finding| finding.severity);
    Ok(findings)
}

/// A value for a message: as it is if that is short.
fn shown(value: &Value) -> String {
    Some(value.text()).filter(|text| text.len() <= 22).unwrap_or_else(|| display::digits(&value.rational, 12))
}

fn shown_entry(entry: &Entry) -> String {
    if entry.text().len() <= 30 { entry.text().to_owned() } else { shown(entry.value()) }
}

/// Some methods have one diagonal entry by design, and then their order or their stated node depends on it.
fn stray_diagonal(method: &Method, tableau: &Tableau, order: &Order, control: &Control) -> Result<Option<Finding>> {
    let stages = method.stages();
    let upper: Vec<_> =
        (0..stages).flat_map(|i| (i..stages).map(move |j| (i, j))).filter(|&(i, j)| tableau.k[i][j] != 0.0).collect();
    let (&[(i, j)], 2..) = (upper.as_slice(), stages) else { return Ok(None) };
    let place = Place::A(i, j);
    let Ok(explicit) = method.with_entry(&place, "0") else { return Ok(None) };
    let without = Order::of(&explicit.tableau(), control)?.order;
    let node_needs_it = method.entry(&Place::C(i)).is_some() && method.node_is_row_sum(i);
    if without < order.order || (without == order.order && (node_needs_it || stages == 2 && method.node_is_row_sum(i)))
    {
        return Ok(None);
    }
    let position = if i == j { "on" } else { "above" };
    let message = format!(
        "{place} = {} is the only entry {position} the diagonal, and makes the method implicit. With 0 there it is explicit, of order {without}.",
        shown_entry(&method.row(i)[j])
    );
    Ok(Some(Finding::suggesting(message, vec![(place, "0".to_owned())])))
}

fn wrong_entry(method: &Method, tableau: &Tableau, order: &Order, control: &Control) -> Result<Option<Finding>> {
    let from = order.order + 1;
    let nodes_agree = (0..method.stages()).all(|i| method.node_is_row_sum(i));
    // One free number can meet one condition by chance. Without other evidence, ask for many at once.
    let wanted = match method.about.order {
        Some(claimed) if claimed > order.order => Some(claimed),
        Some(_) => None,
        None if !nodes_agree || order.order == 0 => Some(from.max(2)),
        None => Some((from + 1).clamp(3, 4).max(from)),
    };
    if let Some(wanted) = wanted {
        if method.stages() > limits::TYPO_STAGES {
            let message = format!("The search for a single wrong entry is limited to {} stages.", limits::TYPO_STAGES);
            return Ok(method.about.order.map(|_| Finding::note(message)));
        }
        // Fitting high orders for every entry is slow, and pointless when nothing is claimed.
        if method.about.order.is_some() || wanted <= 10 {
            let goal = Goal { from, order: wanted, residual: f64::INFINITY };
            if let Some(repair) = typo::find(method, tableau, goal, control)? {
                let gain = format!("raises the order from {} to {}", order.order, repair.order);
                return Ok(Some(typo_finding(method, repair, &gain)));
            }
        }
    }
    if order.residual < limits::SUSPICIOUS_RESIDUAL || !(3..=9).contains(&order.order) {
        return Ok(None);
    }
    let goal = Goal { from: 1, order: order.order, residual: order.residual / 1000.0 };
    let beyond_rounding = |repair: &Repair| {
        let new = crate::number::expression::constant(&repair.text).ok();
        method
            .entry(&repair.place)
            .zip(new)
            .is_some_and(|(old, new)| new.minus(old.value()).approx().abs() > 2.0 * old.rounding())
    };
    let gain = format!("removes a residual of {} from the order conditions", display::significant(order.residual, 1));
    Ok(typo::find(method, tableau, goal, control)?
        .filter(beyond_rounding)
        .map(|repair| typo_finding(method, repair, &gain)))
}

fn typo_finding(method: &Method, repair: Repair, gain: &str) -> Finding {
    let typed = method.entry(&repair.place).map(shown_entry).unwrap_or_default();
    let mut message = format!("{} = {typed} looks like a typo: {} {gain}.", repair.place, repair.text);
    if repair.rivals > 0 {
        message += &format!(" Changing {} could do so too.", count(repair.rivals, "other entry", "other entries"));
    }
    Finding::suggesting(message, vec![(repair.place, repair.text)])
}

/// `mended` is the method with its likeliest fault repaired; a node that is right there is not to blame.
fn wrong_node(method: &Method, mended: Option<&Method>, i: usize) -> Option<Finding> {
    let (place, row_sum) = (Place::C(i), method.row_sum(i));
    let stated = method.entry(&place).filter(|_| !method.node_is_row_sum(i))?;
    let message = format!("{place} is {}, but row {} of A sums to {}.", shown_entry(stated), i + 1, shown(&row_sum));
    Some(match mended {
        Some(mended) if mended.node_is_row_sum(i) => Finding::error(message, vec![place]),
        _ => Finding::suggesting(message + " All results use the row sum.", vec![(place, row_sum.text())]),
    })
}

fn wrong_weights(method: &Method, order: &Order) -> Option<Finding> {
    let message = || format!("The weights b sum to {}, not 1.", shown(&method.row_sum(method.stages())));
    (order.order == 0).then(|| Finding::error(message(), (0..method.stages()).map(Place::B).collect()))
}

fn unmet_claim(method: &Method, order: &Order) -> Option<Finding> {
    let (claimed, found) = (method.about.order?, order.order);
    let Some(failure) = order.first_failure() else {
        return (claimed > found)
            .then(|| Finding::note(format!("Order {claimed} is claimed; orders past {found} are not tested.")));
    };
    match claimed.cmp(&found) {
        std::cmp::Ordering::Greater => Some(Finding::error(
            format!("Order {claimed} is claimed, but the order is {found}: {failure}."),
            Vec::new(),
        )),
        std::cmp::Ordering::Less => {
            Some(Finding::note(format!("Order {claimed} is claimed, and the order is {found}.")))
        }
        std::cmp::Ordering::Equal => None,
    }
}

fn wrong_embedded_weights(method: &Method, tableau: &Tableau) -> Option<Finding> {
    let places: Vec<Place> = (0..method.stages()).map(Place::BHat).collect();
    let b_hat: Vec<&Value> = places.iter().map(|place| method.entry(place).map(Entry::value)).collect::<Option<_>>()?;
    let total = sum(b_hat.iter().copied());
    let is_near = |target: f64| (total.approx() - target).abs() <= order::tolerance(tableau, 1.0);
    if is_near(1.0) {
        return None;
    }
    if !is_near(0.0) {
        return Some(Finding::error(format!("The weights b_hat sum to {}, not 1.", shown(&total)), places));
    }
    let weights =
        method.row(method.stages()).iter().zip(b_hat).map(|(b, difference)| b.value().minus(difference).text());
    let message = "The weights b_hat sum to 0, so they are probably the error weights b − b_hat; subtract them from b.";
    Some(Finding::suggesting(message.to_owned(), places.into_iter().zip(weights).collect()))
}

/// How negative the rounding of the entries could make a weight, if they look rounded.
pub fn rounding_slack(method: &Method, tableau: &Tableau, order: &Order) -> Option<f64> {
    let roundings = (0..=method.stages()).flat_map(|i| method.row(i)).map(Entry::rounding);
    let coarsest = largest(roundings.filter(|&rounding| rounding < limits::COARSEST_ROUNDING));
    // Digits may have been printed that the authors' arithmetic never had; the order conditions show how many.
    (coarsest > 0.0).then(|| (4.0 * coarsest.max(order.residual)).max(tableau.sign_slack()))
}

/// Any tolerance raises a radius by about its own size; only a gain far beyond that tells of fragility.
pub fn is_lost_to_rounding(typed: f64, tolerant: f64, slack: f64) -> bool {
    typed > 0.0 && tolerant > typed * (1.0 + limits::VISIBLE_LOSS.max(limits::SLACK_GAIN * slack))
}

/// A note if a sign tolerance of the size of the entries' rounding gives a visibly larger R(K).
pub fn rounded_ssp_coefficient(method: &Method, tableau: &Tableau, control: &Control) -> Result<Option<String>> {
    let slack = rounding_slack(method, tableau, &Order::of(tableau, control)?);
    let Some(slack) = slack.filter(|_| tableau.k.entries().iter().all(|&entry| entry >= 0.0)) else { return Ok(None) };
    let (typed, tolerant) = (ssp_coefficient(tableau, control)?, ssp_coefficient_within(tableau, slack, control)?);
    Ok(is_lost_to_rounding(typed, tolerant, slack).then(|| {
        format!(
            "R(K) is {} for the entries as typed, but {} with a sign tolerance of {}: rounding has probably lowered it.",
            display::radius(typed),
            display::radius(tolerant),
            display::significant(slack, 1)
        )
    }))
}
