//! A method as text: what every reader produces and every writer consumes.

/// Rows of entries as text. An empty string is a zero that was left blank.
pub type Rows = Vec<Vec<String>>;

/// Everything about a method but its numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct About {
    pub name: Option<String>,
    pub aliases: Vec<String>,
    pub source: Option<String>,
    pub description: Option<String>,
    /// A claim: checked, never trusted.
    pub order: Option<usize>,
    pub comments: Vec<Comment>,
}

/// A comment of a method file, from its `#` on, and where it goes when the file is written again.
#[derive(Clone, Debug, PartialEq)]
pub struct Comment {
    pub text: String,
    pub position: Position,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Position {
    Top,
    Above(Landmark),
    Beside(Landmark),
    Bottom,
}

/// A line of a method file: its key in lower case, the key under that, and its row in a matrix.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Landmark {
    pub key: String,
    pub inner_key: Option<String>,
    pub row: Option<usize>,
}

/// The form in which the coefficients are given.
#[derive(Clone, Debug, PartialEq)]
pub enum Coefficients {
    Butcher {
        a: Rows,
        b: Vec<String>,
    },
    /// Yᵢ = (1 − Σⱼαᵢⱼ)uₙ + Σⱼ(αᵢⱼYⱼ + hβᵢⱼFⱼ).
    ShuOsher {
        alpha: Rows,
        beta: Rows,
    },
    /// Williamson's 2N form: Δ ← AᵢΔ + hf(u), u ← u + BᵢΔ.
    LowStorage {
        a: Vec<String>,
        b: Vec<String>,
    },
}

/// A method whose entries have not been evaluated and whose shapes have not been checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub about: About,
    pub parameters: Vec<(String, String)>,
    pub coefficients: Coefficients,
    pub c: Option<Vec<String>>,
    pub b_hat: Option<Vec<String>>,
    /// Ã and b̃.
    pub perturbation: Option<(Rows, Vec<String>)>,
    /// The step ratio that the perturbation is meant for.
    pub xi: Option<String>,
}

impl Draft {
    pub fn new(coefficients: Coefficients) -> Self {
        let about = About::default();
        Self { about, parameters: Vec::new(), coefficients, c: None, b_hat: None, perturbation: None, xi: None }
    }

    pub fn butcher(a: Rows, b: Vec<String>) -> Self {
        Self::new(Coefficients::Butcher { a, b })
    }
}
