//! Arithmetic and its errors, for both executors.

use std::fmt;
use std::str::FromStr;

use super::{Operation, Problem, TypeCode};
use crate::source::words;

/// The first spelling of each is the one that is shown.
const SPELLINGS: [(Operation, &[&str]); 13] = [
    (Operation::Add, &["+"]),
    (Operation::Subtract, &["-"]),
    (Operation::Multiply, &["*"]),
    (Operation::Divide, &["/", "div"]),
    (Operation::Modulo, &["mod", "%"]),
    (Operation::And, &["and", "&&"]),
    (Operation::Or, &["or", "||"]),
    (Operation::Less, &["<"]),
    (Operation::LessOrEqual, &["<="]),
    (Operation::Equal, &["=", "=="]),
    (Operation::NotEqual, &["<>", "!="]),
    (Operation::GreaterOrEqual, &[">="]),
    (Operation::Greater, &[">"]),
];

impl Operation {
    #[inline]
    pub(crate) fn apply(self, a: i64, b: i64) -> Result<i64, Problem> {
        let result = match self {
            Operation::Add => a.checked_add(b),
            Operation::Subtract => a.checked_sub(b),
            Operation::Multiply => a.checked_mul(b),
            Operation::Divide => a.checked_div(b),
            // The least integer modulo -1 is 0, although their quotient overflows.
            Operation::Modulo => (b != 0).then(|| a.wrapping_rem(b)),
            Operation::And => Some((a != 0 && b != 0).into()),
            Operation::Or => Some((a != 0 || b != 0).into()),
            Operation::Less => Some((a < b).into()),
            Operation::LessOrEqual => Some((a <= b).into()),
            Operation::Equal => Some((a == b).into()),
            Operation::NotEqual => Some((a != b).into()),
            Operation::GreaterOrEqual => Some((a >= b).into()),
            Operation::Greater => Some((a > b).into()),
        };
        result.ok_or_else(|| self.problem(a, b))
    }

    #[cold]
    fn problem(self, a: i64, b: i64) -> Problem {
        // The languages spell division differently, and the machine negates by subtracting from 0.
        let sum = match self {
            Operation::Divide => format!("{a} divided by {b}"),
            Operation::Subtract if a == 0 => format!("-({b})"),
            _ => format!("{a} {self} {b}"),
        };
        if b == 0 { Problem::Zero(sum) } else { Problem::Overflow(sum) }
    }

    /// On reals, if this is not a comparison.
    #[inline]
    pub(crate) fn apply_to_reals(self, a: f64, b: f64) -> Result<f64, Problem> {
        let result = match self {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a * b,
            _ => a / b,
        };
        if result.is_finite() { Ok(result) } else { Err(self.real_problem(a, b)) }
    }

    #[cold]
    fn real_problem(self, a: f64, b: f64) -> Problem {
        let sum = match self {
            Operation::Divide => format!("{a:E} divided by {b:E}"),
            _ => format!("{a:E} {self} {b:E}"),
        };
        if b == 0.0 { Problem::Zero(sum) } else { Problem::RealOverflow(sum) }
    }

    /// Whether this comparison holds between two reals.
    #[inline]
    pub(crate) fn compare_reals(self, a: f64, b: f64) -> bool {
        let order = i64::from(a > b) - i64::from(a < b);
        matches!(self.apply(order, 0), Ok(1))
    }

    /// The type that `OPR` gives for operands of type `operands`, if it takes them.
    pub fn result(self, operands: TypeCode) -> Option<TypeCode> {
        let fits = match self {
            _ if self.is_comparison() => return Some(TypeCode::Boolean),
            Operation::And | Operation::Or => operands == TypeCode::Boolean,
            Operation::Modulo => operands == TypeCode::Integer,
            _ => operands != TypeCode::Boolean,
        };
        fits.then_some(operands)
    }

    #[inline]
    pub(crate) fn check(self, operands: TypeCode) -> Result<(), String> {
        let refusal = || format!("the machine has no `{self}` for {}s", operands.name());
        self.result(operands).map(drop).ok_or_else(refusal)
    }

    /// For a comparison, the one that holds exactly when it does not.
    pub(crate) fn opposite(self) -> Option<Operation> {
        Some(match self {
            Operation::Less => Operation::GreaterOrEqual,
            Operation::LessOrEqual => Operation::Greater,
            Operation::Equal => Operation::NotEqual,
            Operation::NotEqual => Operation::Equal,
            Operation::GreaterOrEqual => Operation::Less,
            Operation::Greater => Operation::LessOrEqual,
            _ => return None,
        })
    }

    /// Whether it is one of the six comparisons.
    pub fn is_comparison(self) -> bool {
        self.opposite().is_some()
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(SPELLINGS[*self as usize].1[0])
    }
}

impl FromStr for Operation {
    type Err = String;

    fn from_str(text: &str) -> Result<Operation, String> {
        let fits = |spellings: &[&str]| spellings.iter().any(|it| it.eq_ignore_ascii_case(text));
        let found = SPELLINGS.iter().find(|(_, spellings)| fits(spellings));
        found.map(|it| it.0).ok_or_else(|| format!("{} is no operation", words::quote(text)))
    }
}

/// Rounds towards zero.
pub fn truncate(value: f64) -> Result<i64, Problem> {
    let fits = (i64::MIN as f64..-(i64::MIN as f64)).contains(&value);
    fits.then_some(value as i64).ok_or_else(|| Problem::Overflow(format!("{value:E}")))
}

pub fn check_range(index: i64, lower: i64, upper: i64) -> Result<i64, Problem> {
    if (lower..=upper).contains(&index) {
        Ok(index)
    } else {
        Err(Problem::Range { index, lower, upper })
    }
}
