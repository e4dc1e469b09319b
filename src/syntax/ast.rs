//! Typed views of the tree. Any part may be absent, since the text may be broken anywhere.

use rowan::{Direction, TextRange, WalkEvent};

use super::{Kind, SyntaxNode, SyntaxToken};
use crate::value::Type;

pub trait Node: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;
    fn syntax(&self) -> &SyntaxNode;

    fn range(&self) -> TextRange {
        code_range(self.syntax())
    }

    /// The first of its own tokens that `wanted` accepts.
    fn token(&self, wanted: impl Fn(Kind) -> bool) -> Option<SyntaxToken> {
        let mut tokens = self
            .syntax()
            .children_with_tokens()
            .filter_map(|child| child.into_token());
        tokens.find(|token| !token.kind().is_trivia() && wanted(token.kind()))
    }

    fn operator(&self) -> Option<SyntaxToken> {
        self.token(Kind::is_operator)
    }

    fn name(&self) -> Option<SyntaxToken> {
        self.token(|kind| kind == Kind::Name)
    }
}

macro_rules! nodes {
    ($($name:ident)*) => {$(
        #[derive(Clone, Debug)]
        pub struct $name(SyntaxNode);

        impl Node for $name {
            fn cast(node: SyntaxNode) -> Option<Self> {
                (node.kind() == Kind::$name).then_some(Self(node))
            }

            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }
    )*};
}

macro_rules! choice {
    ($name:ident: $($variant:ident)*) => {
        #[derive(Clone, Debug)]
        pub enum $name {
            $($variant($variant),)*
        }

        impl Node for $name {
            fn cast(node: SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $(Kind::$variant => Some(Self::$variant($variant(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &SyntaxNode {
                match self {
                    $(Self::$variant(node) => node.syntax(),)*
                }
            }
        }
    };
}

nodes! {
    Main Function ParamList Param Block Declaration Declarator ExprStmt If Arm While For ForStart ForUpdate
    Repeat Condition Return Break Skip Literal NameRef Field Paren Unary Binary Assign Increment Call ArgList Attempt
    NameList Try Error Gap
}
choice!(Stmt: Main Function Block Declaration NameList ExprStmt If While For Repeat Return Break Skip Error Gap);
choice!(Expr: Literal NameRef Field Paren Unary Binary Assign Increment Call Attempt Try);

/// Each line is a node, and the names of its children by their types.
macro_rules! accessors {
    ($($node:ident { $($name:ident: $child:ident),* })*) => {$(
        impl $node {$(
            pub fn $name(&self) -> Option<$child> {
                children(self).next()
            }
        )*}
    )*};
}

accessors! {
    Function { param_list: ParamList, body: Block }
    Declarator { value: Expr }
    ExprStmt { expr: Expr }
    Arm { condition: Condition, body: Block }
    While { condition: Condition, body: Block }
    For { start: ForStart, condition: Condition, update: ForUpdate, body: Block }
    Repeat { count: Expr, body: Block }
    Condition { expr: Expr }
    Return { value: Expr }
    Paren { inner: Expr }
    Unary { operand: Expr }
    Increment { target: Expr }
    Call { arg_list: ArgList }
    Attempt { command: Expr }
    Try { command: Call }
}

fn children<N: Node>(parent: &impl Node) -> impl Iterator<Item = N> {
    parent.syntax().children().filter_map(N::cast)
}

/// The type that a declaration, parameter or function is written with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    Type(Type),
    Void,
    /// The language has no types, or the text is broken.
    Nothing,
}

pub fn written_type(node: &impl Node) -> Written {
    match node.token(Kind::is_type).map(|token| token.kind()) {
        Some(Kind::VoidKw) => Written::Void,
        Some(keyword) => TYPE_KEYWORDS
            .iter()
            .find(|entry| entry.1 == keyword)
            .map_or(Written::Nothing, |e| Written::Type(e.0)),
        None => Written::Nothing,
    }
}

pub const TYPE_KEYWORDS: [(Type, Kind); 6] = [
    (Type::Int, Kind::IntKw),
    (Type::Float, Kind::FloatKw),
    (Type::Bool, Kind::BoolKw),
    (Type::Char, Kind::CharKw),
    (Type::Str, Kind::StrKw),
    (Type::Ptr, Kind::PtrKw),
];

impl Main {
    /// The body's block, and any flaw beside that.
    pub fn parts(&self) -> impl Iterator<Item = Stmt> {
        children(self)
    }
}

impl Block {
    pub fn statements(&self) -> impl Iterator<Item = Stmt> {
        children(self)
    }
}

impl Declaration {
    pub fn declarators(&self) -> impl Iterator<Item = Declarator> {
        children(self)
    }
}

impl NameList {
    pub fn declarators(&self) -> impl Iterator<Item = Declarator> {
        children(self)
    }
}

impl If {
    /// An arm for the `if`, and one for each `elif` and `else`.
    pub fn arms(&self) -> impl Iterator<Item = Arm> {
        children(self)
    }
}

impl Function {
    pub fn params(&self) -> Vec<Param> {
        self.param_list()
            .map(|list| children(&list).collect())
            .unwrap_or_default()
    }
}

impl Call {
    pub fn callee(&self) -> Option<SyntaxToken> {
        self.token(|kind| kind != Kind::BlockOpen)
    }

    pub fn arguments(&self) -> Vec<Expr> {
        self.arg_list()
            .map(|list| children(&list).collect())
            .unwrap_or_default()
    }
}

impl Expr {
    /// Of an assignment, the variable is the first, wherever it is written.
    pub fn operands(&self) -> (Option<Expr>, Option<Expr>) {
        let mut operands = children(self);
        let (first, second) = (operands.next(), operands.next());
        match self {
            Expr::Assign(assign) if assign.token(|kind| kind == Kind::SetKw).is_some() => {
                (second, first)
            }
            _ => (first, second),
        }
    }

    pub fn without_brackets(self) -> Expr {
        let mut inner = self;
        while let Some(next) = Paren::cast(inner.syntax().clone()).and_then(|paren| paren.inner()) {
            inner = next;
        }
        inner
    }

    /// Whether it is a literal, perhaps with a sign.
    pub fn is_signed_literal(&self) -> bool {
        let is_signed = self
            .operator()
            .is_some_and(|sign| matches!(sign.kind(), Kind::Minus | Kind::Plus));
        match self {
            Expr::Unary(unary) => is_signed && matches!(unary.operand(), Some(Expr::Literal(_))),
            _ => matches!(self, Expr::Literal(_)),
        }
    }
}

/// `None` if `node` is no expression, or has no operator of its own.
pub fn operator_of(node: &SyntaxNode) -> Option<Kind> {
    Some(Expr::cast(node.clone())?.operator()?.kind())
}

/// The worst flaw in `node`, leaving out the blocks inside it: `Error`, `Gap` or none.
pub fn flaw(node: &SyntaxNode) -> Option<Kind> {
    let mut worst = None;
    let mut walk = node.preorder();
    while let Some(event) = walk.next() {
        let WalkEvent::Enter(inner) = event else {
            continue;
        };
        match inner.kind() {
            Kind::Error => return Some(Kind::Error),
            Kind::Gap => worst = Some(Kind::Gap),
            Kind::Block if inner != *node => walk.skip_subtree(),
            _ => {}
        }
    }
    worst
}

/// Whether there is code after the program's closing keyword.
pub fn has_ignored_code(root: &SyntaxNode) -> bool {
    root.descendants_with_tokens()
        .any(|it| it.kind() == Kind::Ignored)
}

/// The tokens under `node` that are not trivia.
pub fn code_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.descendants_with_tokens()
        .filter_map(|child| child.into_token())
        .filter(|token| !token.kind().is_trivia())
}

/// The tokens on one side of `token`, the nearest first. Unlike rowan's `next_token`, it passes the
/// empty node of a flaw.
pub fn tokens_beside(
    token: &SyntaxToken,
    direction: Direction,
) -> impl Iterator<Item = SyntaxToken> + use<> {
    let neighbour = move |token: &SyntaxToken| {
        let byte = match direction {
            Direction::Next => token.text_range().end(),
            Direction::Prev => token.text_range().start().checked_sub(1.into())?,
        };
        let range = TextRange::at(byte, 1.into());
        let holder = token
            .parent_ancestors()
            .find(|it| it.text_range().contains_range(range))?;
        holder.covering_element(range).into_token()
    };
    std::iter::successors(neighbour(token), neighbour)
}

/// A node's range, less the trivia that a missing part at its end has drawn in.
pub fn code_range(node: &SyntaxNode) -> TextRange {
    match node.last_token() {
        Some(last) if !last.kind().is_trivia() => node.text_range(),
        _ => {
            let start = node.text_range().start();
            TextRange::new(
                start,
                code_tokens(node)
                    .last()
                    .map_or(start, |last| last.text_range().end()),
            )
        }
    }
}
