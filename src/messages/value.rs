//! Values, and why an expression has none.

use crate::debug::{ExpressionError, Subject, View};
use crate::value::Value;
use crate::world::Actor;

/// A value, and for a pointer what it points to. `None` is a variable that is unset.
pub fn value(value: Option<&Value>, view: View<'_>) -> String {
    let shown = view.program().show(value);
    match value {
        Some(&Value::Ptr(Some(thing))) => match view.world().describe(thing) {
            Some(pointee) => format!("{shown}: {pointee}"),
            None => shown,
        },
        _ => shown,
    }
}

pub fn expression_error(error: &ExpressionError) -> &str {
    match error {
        ExpressionError::Invalid(diagnostic) => &diagnostic.message,
        ExpressionError::Fault(fault) => &fault.message,
        ExpressionError::TooSlow => "this takes too long to work out",
    }
}

/// What `why` was asked of.
pub(super) fn subject(subject: Subject, view: View<'_>) -> String {
    match subject {
        Subject::Variable(slot) => format!("`{}`", view.program().variable(slot.variable).name),
        Subject::Field(field) => format!("`{}`", field.name),
        Subject::Cell(cell) => format!("cell {cell}"),
        Subject::Actor => match view.world().actor() {
            Actor::Robot => "the robot's place or heading".to_owned(),
            Actor::Player => "the player's place".to_owned(),
        },
    }
}
