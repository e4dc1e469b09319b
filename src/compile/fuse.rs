//! Joins common pairs of instructions, because getting to an instruction costs more than running
//! it.

use crate::vm::{Op, Reg};

/// One instruction that does what both do.
/// They are in the same step, and nothing jumps between them.
///
/// `temporary` is what `first` wrote, if `second` is the last to need it.
pub(super) fn fuse(first: Op, second: Op, temporary: Option<Reg>) -> Option<Op> {
    if let (Op::Move { dst, src: a }, Op::Move { dst: next, src: b }) = (first, second) {
        return (dst.index() + 1 == next.index()).then_some(Op::MovePair { dst, a, b });
    }
    let made = temporary?;
    // The other operand of an addition that uses `made` once.
    let addend = |a, b| {
        if a == made {
            Some(b)
        } else {
            (b == made).then_some(a)
        }
        .filter(|&c| c != made)
    };
    Some(match (first, second) {
        (Op::FMul { a, b, .. }, Op::FAdd { dst, a: x, b: y }) => Op::FMulAdd {
            dst,
            a,
            b,
            c: addend(x, y)?,
        },
        (Op::FMul { a, b, .. }, Op::FSub { dst, a: x, b: y }) => match addend(x, y)? {
            c if c == y => Op::FMulSub { dst, a, b, c },
            c => Op::FSubMul { dst, a, b, c },
        },
        (Op::FMulK { a, k, .. }, Op::FAdd { dst, a: x, b: y }) => Op::FMulKAdd {
            dst,
            a,
            k,
            c: addend(x, y)?,
        },
        (Op::FMulK { a, k, .. }, Op::FSub { dst, a: c, b }) if b == made && c != made => {
            Op::FMulKAdd { dst, a, k: -k, c }
        }
        (Op::Rem { a, b, .. }, Op::IfEqK { a: rest, k: 0, to }) if rest == made => {
            Op::IfMultiple { a, b, to }
        }
        (Op::Rem { a, b, .. }, Op::IfNeK { a: rest, k: 0, to }) if rest == made => {
            Op::IfNoMultiple { a, b, to }
        }
        _ => return None,
    })
}
