//! Arithmetic and its errors, for both executors.

use super::{Operation, Problem};

impl Operation {
    #[inline]
    pub fn apply(self, a: i64, b: i64) -> Result<i64, Problem> {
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
            _ => format!("{a} {} {b}", self.symbol()),
        };
        if b == 0 { Problem::Zero(sum) } else { Problem::Overflow(sum) }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Operation::Add => "+",
            Operation::Subtract => "-",
            Operation::Multiply => "*",
            Operation::Divide => "div",
            Operation::Modulo => "mod",
            Operation::And => "and",
            Operation::Or => "or",
            Operation::Less => "<",
            Operation::LessOrEqual => "<=",
            Operation::Equal => "=",
            Operation::NotEqual => "<>",
            Operation::GreaterOrEqual => ">=",
            Operation::Greater => ">",
        }
    }

    /// For a comparison, the one that holds exactly when it does not.
    pub fn opposite(self) -> Option<Operation> {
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

    pub fn is_comparison(self) -> bool {
        self.opposite().is_some()
    }
}

#[inline]
pub fn add_reals(a: f64, b: f64) -> Result<f64, Problem> {
    finite(a + b, a, '+', b)
}

#[inline]
pub fn multiply_reals(a: f64, b: f64) -> Result<f64, Problem> {
    finite(a * b, a, '*', b)
}

#[inline]
fn finite(result: f64, a: f64, symbol: char, b: f64) -> Result<f64, Problem> {
    if result.is_finite() { Ok(result) } else { Err(real_overflow(a, symbol, b)) }
}

#[cold]
fn real_overflow(a: f64, symbol: char, b: f64) -> Problem {
    Problem::RealOverflow(format!("{a:E} {symbol} {b:E}"))
}

pub fn check_range(index: i64, lower: i64, upper: i64) -> Result<i64, Problem> {
    if (lower..=upper).contains(&index) {
        Ok(index)
    } else {
        Err(Problem::Range { index, lower, upper })
    }
}
