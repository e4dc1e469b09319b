//! Token and node kinds.
//! They name roles, not spellings: `{`, `<<` and `[` are all [`Kind::BlockOpen`].

pub type SyntaxNode = rowan::SyntaxNode<Robostep>;
pub type SyntaxToken = rowan::SyntaxToken<Robostep>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::FromRepr)]
#[repr(u16)]
#[rustfmt::skip]
pub enum Kind {
    Whitespace, Comment,
    /// A line number pasted in from a listing.
    LineNumber,
    /// Text after the program's closing keyword.
    Ignored,

    Name, Int, Float, Str, Char,
    /// The name of a built-in.
    Builtin,
    /// A fixed word that a built-in takes, such as a direction.
    Word,
    /// A later word of a name that has several, such as `with` in `goto: 1 with: 2`.
    Label,
    Sensor, Unknown, Eof,

    LParen, RParen, BlockOpen, BlockClose, Comma, Semi, Dot, Colon, Arrow, Bar,
    Plus, Minus, Star, Slash, Percent, Caret, PlusPlus, MinusMinus,
    Eq, PlusEq, MinusEq, StarEq, SlashEq, PercentEq, CaretEq,
    EqEq, NotEq, Lt, LtEq, Gt, GtEq, And, Or, Not,

    BeginKw, EndKw, FuncKw, EndFuncKw, VarKw, ConstKw,
    IfKw, ElifKw, ElseKw, EndIfKw, WhileKw, EndWhileKw, ForKw, EndForKw, RepeatKw, TimesKw,
    ThenKw, DoKw, ReturnKw, BreakKw, SkipKw, CanKw, FacingKw, TryKw,
    /// It only announces a definition, or a list of them.
    NewKw,
    /// It starts an assignment whose value comes before its variable.
    SetKw,
    /// A built-in that is written as a statement, with no brackets.
    CommandKw,
    TrueKw, FalseKw, NullKw,
    IntKw, FloatKw, BoolKw, CharKw, StrKw, PtrKw, VoidKw,

    Root, Main, Function, ParamList, Param, Block,
    Declaration, Declarator, ExprStmt, If, Arm, While, For, ForStart, ForUpdate, Repeat, Condition,
    Return, Break, Skip,
    /// Variables that have no first value. Declaring them is not a step.
    NameList,
    /// A command that is left out if it would fault.
    Try,
    Literal, NameRef, Field, Paren, Unary, Binary, Assign, Increment, Call, ArgList, Attempt,
    /// Where the text makes no sense. It may be empty. What holds it is not analysed further.
    Error,
    /// Where something is missing or misspelt, but the meaning of the rest is plain. Always empty.
    Gap,
}

impl Kind {
    /// All that end a block.
    #[rustfmt::skip]
    pub const CLOSERS: &[Kind] = &[
        Kind::BlockClose, Kind::EndKw, Kind::EndFuncKw, Kind::EndIfKw, Kind::EndWhileKw, Kind::EndForKw,
    ];

    pub fn is_trivia(self) -> bool {
        matches!(
            self,
            Kind::Whitespace | Kind::Comment | Kind::LineNumber | Kind::Ignored
        )
    }

    pub fn is_keyword(self) -> bool {
        (Kind::BeginKw..=Kind::VoidKw).contains(&self)
    }

    /// `void` included.
    pub fn is_type(self) -> bool {
        (Kind::IntKw..=Kind::VoidKw).contains(&self)
    }

    pub fn is_operator(self) -> bool {
        (Kind::Plus..=Kind::Not).contains(&self)
    }

    pub fn is_assignment(self) -> bool {
        (Kind::Eq..=Kind::CaretEq).contains(&self)
    }

    pub fn is_comparison(self) -> bool {
        (Kind::EqEq..=Kind::GtEq).contains(&self)
    }

    pub fn is_increment(self) -> bool {
        matches!(self, Kind::PlusPlus | Kind::MinusMinus)
    }

    pub fn is_literal(self) -> bool {
        (Kind::Int..=Kind::Char).contains(&self) || (Kind::TrueKw..=Kind::NullKw).contains(&self)
    }

    pub fn is_closer(self) -> bool {
        Kind::CLOSERS.contains(&self)
    }

    /// Whether it is a sign that ends a statement in some language.
    pub fn is_terminator(self) -> bool {
        matches!(self, Kind::Semi | Kind::Dot)
    }

    pub fn is_flaw(self) -> bool {
        matches!(self, Kind::Error | Kind::Gap)
    }

    /// The arithmetic that `+=`, `++` and their kin stand for.
    pub fn arithmetic(self) -> Option<Kind> {
        match self {
            Kind::PlusEq | Kind::PlusPlus => Some(Kind::Plus),
            Kind::MinusEq | Kind::MinusMinus => Some(Kind::Minus),
            Kind::StarEq => Some(Kind::Star),
            Kind::SlashEq => Some(Kind::Slash),
            Kind::PercentEq => Some(Kind::Percent),
            Kind::CaretEq => Some(Kind::Caret),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Robostep {}

impl rowan::Language for Robostep {
    type Kind = Kind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::from_repr(raw.0).unwrap_or(Kind::Error)
    }

    fn kind_to_raw(kind: Kind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<Kind> for rowan::SyntaxKind {
    fn from(kind: Kind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}
