//! How each language spells the parts of a step.

use crate::formats::export::Export;
use crate::number::display;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    C,
    Fortran,
    Rust,
    Julia,
    Numpy,
    Matlab,
}

/// What the frame around the statements depends on.
pub struct Frame<'a> {
    pub work_arrays: usize,
    /// The local numbers, other than the loop's index.
    pub locals: &'a [String],
    pub has_limiter: bool,
    pub calls_f: bool,
    pub calls_f_tilde: bool,
}

impl Dialect {
    pub fn of(format: Export) -> Option<Self> {
        Some(match format {
            Export::C => Self::C,
            Export::Fortran => Self::Fortran,
            Export::Rust => Self::Rust,
            Export::Julia => Self::Julia,
            Export::Numpy => Self::Numpy,
            Export::Matlab => Self::Matlab,
            Export::Yaml | Export::Latex => return None,
        })
    }

    pub fn format(self) -> Export {
        match self {
            Self::C => Export::C,
            Self::Fortran => Export::Fortran,
            Self::Rust => Export::Rust,
            Self::Julia => Export::Julia,
            Self::Numpy => Export::Numpy,
            Self::Matlab => Export::Matlab,
        }
    }

    /// `x` ≥ 0, as a quotient if a simple one gives the very same double.
    pub fn number(self, x: f64) -> String {
        let literal = |x: f64| {
            let text = display::shortest(x);
            let point = if text.contains(['.', 'e']) { "" } else { ".0" };
            format!("{text}{point}{}", if self == Self::Fortran { "_dp" } else { "" })
        };
        let is_long = display::shortest(x).len() > 6;
        match display::nearby_fraction(x).filter(|(top, bottom)| is_long && top / bottom == x) {
            Some((top, 1.0)) => literal(top),
            Some((top, bottom)) => format!("({} / {})", literal(top), literal(bottom)),
            None => literal(x),
        }
    }

    pub fn array(self, number: usize) -> String {
        match (self, number) {
            (_, 0) => "u".to_owned(),
            (Self::Fortran, _) => format!("work(:, {number})"),
            _ => format!("w{number}"),
        }
    }

    /// The array as it stands inside a loop.
    pub fn element(self, number: usize) -> String {
        match (self, number) {
            (Self::Fortran, 0) => "u(i)".to_owned(),
            (Self::Fortran, _) => format!("work(i, {number})"),
            (Self::Numpy | Self::Matlab, _) => self.array(number),
            _ => format!("{}[i]", self.array(number)),
        }
    }

    /// The lines that open and close a loop over the elements, unless the language works on whole arrays.
    pub fn each_element(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::C => Some(("for (size_t i = 0; i < n; i++) {", "}")),
            Self::Fortran => Some(("do i = 1, size(u)", "end do")),
            Self::Rust => Some(("for i in 0..n {", "}")),
            Self::Julia => Some(("for i in eachindex(u)", "end")),
            Self::Numpy | Self::Matlab => None,
        }
    }

    /// What starts a statement that gives a local number its value, and what ends any statement.
    pub fn punctuation(self) -> (&'static str, &'static str) {
        match self {
            Self::C => ("const double ", ";"),
            Self::Rust => ("let ", ";"),
            Self::Matlab => ("", ";"),
            Self::Fortran | Self::Julia | Self::Numpy => ("", ""),
        }
    }

    /// What ends a line that goes on.
    pub fn continuation(self) -> &'static str {
        match self {
            Self::Fortran => " &",
            Self::Matlab => " ...",
            Self::Numpy => " \\",
            Self::C | Self::Rust | Self::Julia => "",
        }
    }

    pub fn call(self, function: &str, time: &str, input: usize, rate: usize) -> String {
        let input = self.array(input);
        let rate = self.array(rate);
        match self {
            Self::C => format!("{function}(n, {time}, {input}, {rate}, context);"),
            Self::Fortran => format!("call {function}({time}, {input}, {rate})"),
            Self::Rust => format!("{function}({time}, {input}, {rate});"),
            Self::Julia => format!("{function}!({rate}, {input}, {time})"),
            Self::Numpy => format!("{rate} = {function}({time}, {input})"),
            Self::Matlab => format!("{rate} = {function}({time}, {input});"),
        }
    }

    pub fn limit(self, time: &str, array: usize) -> String {
        let array = self.array(array);
        match self {
            Self::C => format!("limit(n, {time}, {array}, context);"),
            Self::Fortran => format!("call limit({time}, {array})"),
            Self::Rust => format!("limit({time}, {array});"),
            Self::Julia => format!("limit!({array}, {time})"),
            Self::Numpy => format!("{array} = limit({time}, {array})"),
            Self::Matlab => format!("{array} = limit({time}, {array});"),
        }
    }

    pub fn limiter_usage(self) -> &'static str {
        match self {
            Self::Numpy | Self::Matlab => {
                "limit(t, y) returns y limited. It gets each stage after the first before that is evaluated, and the result."
            }
            _ => "limit may change each stage after the first before that is evaluated, and the result.",
        }
    }

    /// How the function is used, for its header.
    pub fn usage(self) -> &'static str {
        match self {
            Self::C => {
                "rk_step advances u, of n doubles, from t to t + h. f and f_tilde write their rate into dudt, and \
                are handed context. work holds RK_WORK * n doubles."
            }
            Self::Fortran => {
                "rk_step advances u from t to t + h. f and f_tilde write their rate into dudt. work has the \
                shape (size(u), rk_work)."
            }
            Self::Rust => {
                "rk_step advances u from t to t + h. f(t, y, rate) and f_tilde write into rate. work holds \
                RK_WORK * u.len() numbers."
            }
            Self::Julia => {
                "rk_step! advances u from t to t + h. f!(du, y, t) and f_tilde! write into du. work is \
                [similar(u) for _ in 1:RK_WORK]."
            }
            Self::Numpy | Self::Matlab => {
                "rk_step returns u at t + h. f(t, y) and f_tilde(t, y) return a new array with the rate."
            }
        }
    }

    /// The text before the statements, and that after them.
    pub fn frame(self, frame: &Frame<'_>) -> (String, &'static str) {
        let Frame { work_arrays, locals, has_limiter, calls_f, calls_f_tilde } = *frame;
        let for_limiter = |text: &'static str| if has_limiter { text } else { "" };
        let limit = for_limiter(", limit");
        let each = |line: &dyn Fn(usize) -> String| (1..=work_arrays).map(line).collect::<String>();
        match self {
            Self::C => {
                let arrays = each(&|k| format!("    double *const w{k} = work + {} * n;\n", k - 1));
                let limit_type =
                    for_limiter("typedef void (*rk_limit)(size_t n, double t, double *u, void *context);\n");
                let limit = for_limiter("rk_limit limit,\n                    ");
                let unused = [(calls_f, "f"), (calls_f_tilde, "f_tilde")]
                    .map(|(is_called, name)| if is_called { String::new() } else { format!("    (void){name};\n") });
                let head = format!(
                    "#ifndef RK_STEP_H\n#define RK_STEP_H\n\n#include <stddef.h>\n\n\
                    typedef void (*rk_rhs)(size_t n, double t, const double *u, double *dudt, void *context);\n\
                    {limit_type}#define RK_WORK {work_arrays}\n\n\
                    static void rk_step(size_t n, double t, double h, double *u, rk_rhs f, rk_rhs f_tilde, {limit}void *context, double *work)\n\
                    {{\n{arrays}{}",
                    unused.concat()
                );
                (head, "}\n\n#endif\n")
            }
            Self::Fortran => {
                let interface = for_limiter(
                    "    subroutine rk_limit(t, u)\n      import :: dp\n      real(dp), intent(in) :: t\n      \
                     real(dp), intent(inout) :: u(:)\n    end subroutine rk_limit\n",
                );
                let public = for_limiter(", rk_limit");
                let procedure = for_limiter("    procedure(rk_limit) :: limit\n");
                let locals: String =
                    locals.chunks(8).map(|some| format!("    real(dp) :: {}\n", some.join(", "))).collect();
                let head = format!(
                    "module rk_stepper\n  implicit none\n  private\n  public :: rk_step, rk_rhs{public}, rk_work\n  \
                    integer, parameter :: dp = kind(1.0d0)\n  integer, parameter :: rk_work = {work_arrays}\n\n  \
                    abstract interface\n    subroutine rk_rhs(t, u, dudt)\n      import :: dp\n      \
                    real(dp), intent(in) :: t, u(:)\n      real(dp), intent(out) :: dudt(:)\n    \
                    end subroutine rk_rhs\n{interface}  end interface\n\ncontains\n\n  \
                    subroutine rk_step(t, h, u, f, f_tilde{limit}, work)\n    real(dp), intent(in) :: t, h\n    \
                    real(dp), intent(inout) :: u(:), work(:, :)\n    procedure(rk_rhs) :: f, f_tilde\n{procedure}    \
                    integer :: i\n{locals}"
                );
                (head, "  end subroutine rk_step\nend module rk_stepper\n")
            }
            Self::Rust => {
                let arrays = each(&|k| {
                    format!("    let (w{k}, {}) = work.split_at_mut(n);\n", if k < work_arrays { "work" } else { "_" })
                });
                let limit = for_limiter("    mut limit: impl FnMut(f64, &mut [f64]),\n");
                let [f, f_tilde] = [calls_f, calls_f_tilde].map(|is_called| if is_called { "mut " } else { "_" });
                let head = format!(
                    "pub const RK_WORK: usize = {work_arrays};\n\npub fn rk_step(\n    t: f64,\n    h: f64,\n    u: &mut [f64],\n    \
                    {f}f: impl FnMut(f64, &[f64], &mut [f64]),\n    {f_tilde}f_tilde: impl FnMut(f64, &[f64], &mut [f64]),\n{limit}    \
                    work: &mut [f64],\n) {{\n    let n = u.len();\n{arrays}"
                );
                (head, "}\n")
            }
            Self::Julia => {
                let arrays = each(&|k| format!("    w{k} = work[{k}]\n"));
                let limit = for_limiter(", limit!");
                (
                    format!(
                        "const RK_WORK = {work_arrays}\n\nfunction rk_step!(u, t, h, f!, f_tilde!{limit}, work)\n{arrays}"
                    ),
                    "    return u\nend\n",
                )
            }
            Self::Numpy => (format!("\ndef rk_step(t, h, u, f, f_tilde{limit}):\n"), "    return u\n"),
            Self::Matlab => (format!("function u = rk_step(t, h, u, f, f_tilde{limit})\n"), "end\n"),
        }
    }
}
