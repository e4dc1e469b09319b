//! Generated programs give the same result in the VM as in a simple evaluator of their trees.
//! They are written in MARS, which has the most operators and conversions.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::Sandbox;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Int(i64),
    Float(f64),
    Bool(bool),
}

#[derive(Clone, Debug)]
enum Expr {
    Literal(Value),
    Variable(usize),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    PostIncrement(usize),
    Call(Box<Expr>),
}

#[derive(Clone, Debug)]
enum Stmt {
    Assign(usize, &'static str, Expr),
    Write(Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    For(u8, Vec<Stmt>),
    /// Hides a variable for the length of a block.
    Shadow(usize, Expr, Vec<Stmt>),
}

const VARIABLES: [(&str, &str, Value); 4] = [
    ("int", "a", Value::Int(3)),
    ("int", "b", Value::Int(-7)),
    ("float", "x", Value::Float(1.5)),
    ("bool", "p", Value::Bool(true)),
];
/// It changes a global, so that the order of evaluation shows.
const FUNCTION: &str = "int f(int n) [ a = n % 5; return n / 2 ]";

fn expr() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        6 => (-4..9_i64).prop_map(|number| Expr::Literal(Value::Int(number))),
        1 => prop::sample::select(vec![i64::MAX, i64::MIN, 1 << 31, (1 << 31) - 1, -(1 << 31)]).prop_map(|it| Expr::Literal(Value::Int(it))),
        3 => prop::sample::select(vec![0.5, -2.0, 0.1, 3.25]).prop_map(|number| Expr::Literal(Value::Float(number))),
        1 => any::<bool>().prop_map(|truth| Expr::Literal(Value::Bool(truth))),
        10 => (0..4_usize).prop_map(Expr::Variable),
        2 => (0..4_usize).prop_map(Expr::PostIncrement),
    ];
    let operators = vec![
        "+", "+", "-", "-", "*", "*", "/", "%", "^", "<", "<=", ">", ">=", "==", "!=", "and", "or",
    ];
    leaf.prop_recursive(3, 12, 2, move |inner| {
        let inner = inner.prop_map(Box::new);
        prop_oneof![
            8 => (prop::sample::select(operators.clone()), inner.clone(), inner.clone()).prop_map(|(op, a, b)| Expr::Binary(op, a, b)),
            1 => inner.clone().prop_map(Expr::Negate),
            1 => inner.clone().prop_map(Expr::Not),
            2 => inner.prop_map(Expr::Call),
        ]
    })
}

fn block() -> impl Strategy<Value = Vec<Stmt>> {
    let assign = (
        0..4_usize,
        prop::sample::select(vec!["", "", "+", "-", "*"]),
        expr(),
    )
        .prop_map(|(to, op, value)| Stmt::Assign(to, op, value));
    let statement =
        prop_oneof![assign, expr().prop_map(Stmt::Write)].prop_recursive(2, 10, 3, |inner| {
            let block = prop::collection::vec(inner, 0..4);
            prop_oneof![
                (expr(), block.clone(), block.clone())
                    .prop_map(|(test, yes, no)| Stmt::If(test, yes, no)),
                (0..4_u8, block.clone()).prop_map(|(times, body)| Stmt::For(times, body)),
                (1..4_usize, expr(), block)
                    .prop_map(|(which, value, body)| Stmt::Shadow(which, value, body)),
            ]
        });
    prop::collection::vec(statement, 1..7)
}

fn write_expr(expr: &Expr) -> String {
    match expr {
        Expr::Literal(value) => value.to_string(),
        Expr::Variable(index) => VARIABLES[*index].1.to_owned(),
        Expr::Negate(inner) => format!("(-({}))", write_expr(inner)),
        Expr::Not(inner) => format!("(not {})", write_expr(inner)),
        Expr::Binary(op, a, b) => format!("({} {op} {})", write_expr(a), write_expr(b)),
        Expr::PostIncrement(index) => format!("{}++", VARIABLES[*index].1),
        Expr::Call(argument) => format!("f({})", write_expr(argument)),
    }
}

fn write_block(block: &[Stmt]) -> String {
    let write = |statement: &Stmt| match statement {
        Stmt::Assign(to, op, value) => {
            format!("{} {op}= {}\n", VARIABLES[*to].1, write_expr(value))
        }
        Stmt::Write(value) => format!("write {}; write \" \"\n", write_expr(value)),
        Stmt::If(test, yes, no) => {
            format!(
                "if ({}) [\n{}] else [\n{}]\n",
                write_expr(test),
                write_block(yes),
                write_block(no)
            )
        }
        Stmt::For(times, body) => format!(
            "for (int i = 0; i < {times}; i++) [\n{}]\n",
            write_block(body)
        ),
        Stmt::Shadow(which, value, body) => {
            format!(
                "if (1) [ {} {} = {}\n{}]\n",
                VARIABLES[*which].0,
                VARIABLES[*which].1,
                write_expr(value),
                write_block(body)
            )
        }
    };
    block.iter().map(write).collect()
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Value::Int(number) => write!(f, "{number}"),
            Value::Float(number) => {
                write!(
                    f,
                    "{}{}",
                    number + 0.0,
                    if number.fract() == 0.0 { ".0" } else { "" }
                )
            }
            Value::Bool(truth) => f.write_str(if truth { "TRUE" } else { "FALSE" }),
        }
    }
}

impl Value {
    fn float(self) -> f64 {
        if let Value::Float(number) = self {
            number
        } else {
            self.int().unwrap() as f64
        }
    }

    fn int(self) -> Option<i64> {
        match self {
            Value::Int(number) => Some(number),
            Value::Bool(truth) => Some(truth.into()),
            Value::Float(number) => (number as i128).try_into().ok(),
        }
    }

    fn is_true(self) -> bool {
        self.float() != 0.0
    }

    fn like(self, model: Value) -> Option<Value> {
        Some(match model {
            Value::Int(_) => Value::Int(self.int()?),
            Value::Float(_) => Value::Float(self.float()),
            Value::Bool(_) => Value::Bool(self.is_true()),
        })
    }
}

/// `None` is a fault.
fn apply(op: &str, a: Value, b: Value) -> Option<Value> {
    let is_float = matches!(a, Value::Float(_)) || matches!(b, Value::Float(_));
    let order = if is_float {
        a.float().partial_cmp(&b.float())?
    } else {
        a.int()?.cmp(&b.int()?)
    };
    let comparisons = [
        ("<", order.is_lt()),
        ("<=", order.is_le()),
        (">", order.is_gt()),
        (">=", order.is_ge()),
        ("==", order.is_eq()),
        ("!=", order.is_ne()),
    ];
    if let Some((_, holds)) = comparisons
        .into_iter()
        .find(|comparison| comparison.0 == op)
    {
        return Some(Value::Bool(holds));
    }
    if is_float {
        let (a, b) = (a.float(), b.float());
        let (_, result) = [
            ("+", a + b),
            ("-", a - b),
            ("*", a * b),
            ("/", a / b),
            ("%", a % b),
            ("^", power(a, b)),
        ]
        .into_iter()
        .find(|it| it.0 == op)?;
        return result.is_finite().then_some(Value::Float(result));
    }
    let (a, b) = (i128::from(a.int()?), i128::from(b.int()?));
    let result = match op {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a.checked_div(b)?,
        "%" => a.checked_rem(b)?,
        _ if b > 200 && a.abs() <= 1 => a.pow(2 + (b % 2) as u32),
        _ => a.checked_pow(b.try_into().ok()?)?,
    };
    result.try_into().ok().map(Value::Int)
}

struct Evaluator {
    variables: [Value; 4],
    output: String,
    steps: u64,
}

impl Evaluator {
    fn value(&mut self, expr: &Expr) -> Option<Value> {
        Some(match expr {
            Expr::Literal(value) => *value,
            Expr::Variable(index) => self.variables[*index],
            Expr::Negate(inner) => apply("*", self.value(inner)?, Value::Int(-1))?,
            Expr::Not(inner) => Value::Bool(!self.value(inner)?.is_true()),
            Expr::Binary("and", a, b) => {
                Value::Bool(self.value(a)?.is_true() && self.value(b)?.is_true())
            }
            Expr::Binary("or", a, b) => {
                Value::Bool(self.value(a)?.is_true() || self.value(b)?.is_true())
            }
            Expr::Binary(op, a, b) => apply(op, self.value(a)?, self.value(b)?)?,
            Expr::PostIncrement(index) => {
                let old = self.variables[*index];
                self.variables[*index] = apply("+", old, Value::Int(1))?.like(old)?;
                old
            }
            Expr::Call(argument) => {
                let n = self.value(argument)?.int()?;
                (self.variables[0], self.steps) = (Value::Int(n % 5), self.steps + 2);
                Value::Int(n / 2)
            }
        })
    }

    fn block(&mut self, block: &[Stmt]) -> Option<()> {
        block
            .iter()
            .try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Stmt) -> Option<()> {
        self.steps += 1;
        match statement {
            Stmt::Assign(to, op, value) => {
                let (old, new) = (self.variables[*to], self.value(value)?);
                self.variables[*to] = if op.is_empty() {
                    new
                } else {
                    apply(op, old, new)?
                }
                .like(old)?;
            }
            Stmt::Write(value) => {
                let value = self.value(value)?;
                self.output += &format!("{value} ");
                self.steps += 1;
            }
            Stmt::If(test, yes, no) => {
                let chosen = if self.value(test)?.is_true() { yes } else { no };
                self.block(chosen)?;
            }
            Stmt::For(times, body) => {
                for _ in 0..*times {
                    self.steps += 1;
                    self.block(body)?;
                    self.steps += 1;
                }
                self.steps += 1;
            }
            Stmt::Shadow(which, value, body) => {
                self.steps += 1;
                let inner = self.value(value)?.like(self.variables[*which])?;
                let outer = std::mem::replace(&mut self.variables[*which], inner);
                self.block(body)?;
                self.variables[*which] = outer;
            }
        }
        Some(())
    }
}

/// MinGW's own gets the last digits wrong.
fn power(base: f64, exponent: f64) -> f64 {
    #[cfg(windows)]
    return libm::pow(base, exponent);
    #[cfg(not(windows))]
    base.powf(exponent)
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(315), cases: 600, failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_vm_agrees_with_the_evaluator(mut program in block()) {
        program.extend((0..VARIABLES.len()).map(|index| Stmt::Write(Expr::Variable(index))));
        let declarations: String = VARIABLES.iter().map(|(ty, name, value)| format!("{ty} {name} = {value}\n")).collect();
        let source = format!("START_GAME\n{declarations}{FUNCTION}\n{}END_GAME\n", write_block(&program));
        let result = Sandbox::with(&[("a.mars", &source)]).json(&["run", "a.mars"]);

        let mut evaluator = Evaluator { variables: VARIABLES.map(|it| it.2), output: String::new(), steps: VARIABLES.len() as u64 };
        let status = if evaluator.block(&program).is_some() { "finished" } else { "fault" };
        let got = (result["status"].as_str().unwrap(), result["output"].as_str().unwrap(), result["step"].as_u64().unwrap());
        prop_assert_eq!(got, (status, evaluator.output.as_str(), evaluator.steps - u64::from(status == "fault")), "{}", source);
    }
}
