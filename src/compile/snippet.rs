//! Code for the debugger: an expression, compiled as if it stood at some place in a program.

use super::{Checked, Compiler, FunctionId, Program, Purpose, Site, SiteKind, Vantage, VariableId};
use crate::lang::Scoping;
use crate::limits;
use crate::source::Diagnostic;
use crate::syntax::ast::{self, Expr, Node};
use crate::syntax::{Kind, SyntaxNode};
use crate::value::Type;
use crate::vm::{Code, Guard, Op, Operand, Pc, Reg, Service, SiteId};

pub struct Snippet {
    /// The program's own code too, if the snippet calls into it.
    pub code: Code,
    pub entry: Pc,
    pub result: Reg,
    pub ty: Type,
    pub reads: Vec<VariableId>,
    /// Set if it is one variable and nothing else.
    pub variable: Option<VariableId>,
}

impl Program {
    /// Compiles an expression, as a `ty` if one is given.
    pub fn expression(
        &self,
        text: &str,
        vantage: Vantage,
        ty: Option<Type>,
    ) -> Result<Snippet, Diagnostic> {
        self.question(text, vantage, |c, expr| match ty {
            Some(ty) => c.value_as(expr, ty, "the variable is"),
            None => c.value(expr, None),
        })
    }

    /// Compiles an expression whose result is a boolean, in any language.
    pub fn condition(&self, text: &str, vantage: Vantage) -> Result<Snippet, Diagnostic> {
        self.question(text, vantage, |c, expr| {
            c.materialise(Type::Bool, |c, if_false| c.branch(expr, false, if_false))
        })
    }

    /// The expressions of a step, reporting the value of each part as it is worked out.
    pub fn trace(&self, site: SiteId) -> Option<Snippet> {
        let site_info = self.site(site);
        let is_broken = self
            .diagnostics
            .iter()
            .any(|it| it.is_error() && site_info.range.intersect(it.range).is_some());
        if is_broken || site_info.kind == SiteKind::MissingReturn {
            return None;
        }
        let mut compiler = self.compiler_at(Vantage::Site(site), Purpose::Trace, &site_info.node);
        let entry = compiler.out.here();
        // What goes wrong in a later part only ends the trace early.
        let _ = compiler.trace_parts(&site_info.node);
        Some(compiler.into_snippet(entry, Operand::Constant(Type::Int.zero())))
    }

    fn question(
        &self,
        text: &str,
        vantage: Vantage,
        emit: impl FnOnce(&mut Compiler<'_>, &Expr) -> Checked<Operand>,
    ) -> Result<Snippet, Diagnostic> {
        let parse = self.language.parse_expression(text);
        if let Some(error) = parse
            .diagnostics
            .into_iter()
            .find(|diagnostic| diagnostic.is_error())
        {
            return Err(error);
        }
        let error = |message: &str| Diagnostic::error(parse.root.text_range(), message);
        let expr = parse
            .root
            .children()
            .find_map(Expr::cast)
            .ok_or_else(|| error("expected an expression"))?;
        let mut compiler = self.compiler_at(vantage, Purpose::Question, &parse.root);
        let entry = compiler.out.here();
        let Ok(value) = emit(&mut compiler, &expr) else {
            return Err(error(
                compiler
                    .reason
                    .as_deref()
                    .unwrap_or("this uses something that has an error"),
            ));
        };
        if compiler.out.ran_out() {
            return Err(error(
                "this program has too many variables to leave room for an expression",
            ));
        }
        let variable = compiler
            .reads
            .first()
            .copied()
            .filter(|_| matches!(expr, Expr::NameRef(_)));
        Ok(Snippet {
            variable,
            ..compiler.into_snippet(entry, value)
        })
    }

    fn compiler_at(&self, vantage: Vantage, purpose: Purpose, node: &SyntaxNode) -> Compiler<'_> {
        let lexicon = &self.language.grammar.lexicon;
        let functions = (0..).map(FunctionId).zip(&self.functions).skip(1);
        let names: Vec<_> = ast::code_tokens(node)
            .filter(|token| token.kind() == Kind::Name)
            .collect();
        let calls = names
            .iter()
            .any(|name| self.function_named(name.text()).is_some());
        let code = if calls {
            self.code.reopened()
        } else {
            Code::new(self.code.booleans)
        };
        let mut compiler = Compiler::new(self.language, &self.source, purpose, code);
        compiler.variables = self.variables.as_slice().into();
        compiler.functions = self.functions.as_slice().into();
        let site = vantage.site().map(|site| self.site(site));
        compiler.function = site.map_or(FunctionId::MAIN, |site| site.function);
        // A watch runs far from its vantage, so its temporaries must lie above every variable.
        let above_all = Reg(self.code.frame_size.min(limits::VARIABLES) as u16);
        let is_in_place = |_: &&Site| purpose == Purpose::Trace;
        compiler
            .out
            .release(site.filter(is_in_place).map_or(above_all, |site| site.live));
        for id in self.visible(vantage) {
            compiler
                .scopes
                .variables
                .bind(lexicon.canonical(&self.variable(id).name), id, 0);
        }
        // Of two functions with one name, the one that the program would call here wins.
        let (before, after): (Vec<_>, Vec<_>) = functions.partition(|(_, function)| {
            site.is_none_or(|site| function.declared_at.start() < site.range.start())
        });
        for (id, function) in after.into_iter().rev().chain(before) {
            compiler
                .scopes
                .functions
                .bind(lexicon.canonical(&function.name), id, 0);
        }
        compiler
    }
}

impl Compiler<'_> {
    fn trace_parts(&mut self, node: &SyntaxNode) -> Checked<()> {
        for child in node.children().filter(|child| child.kind() != Kind::Block) {
            if let Some(declaration) = ast::Declaration::cast(node.clone())
                .filter(|_| self.language.rules.scoping == Scoping::Block)
            {
                return self.declaration(&declaration);
            }
            match Expr::cast(child.clone()) {
                // Its arguments are what there is to see. The call itself is for `step` to go into.
                Some(Expr::Call(call))
                    if node.kind() == Kind::ExprStmt
                        && call.name().is_some_and(|it| self.callee(&it).is_some()) =>
                {
                    for argument in &call.arguments() {
                        self.value(argument, None)?;
                    }
                }
                Some(expr @ (Expr::Call(_) | Expr::Assign(_) | Expr::Try(_)))
                    if node.kind() != Kind::Condition && node.kind() != Kind::Return =>
                {
                    self.effect(Some(expr))?;
                }
                Some(expr) => _ = self.value(&expr, None)?,
                None => self.trace_parts(&child)?,
            }
        }
        Ok(())
    }

    fn into_snippet(mut self, entry: Pc, value: Operand) -> Snippet {
        let ty = value.ty();
        let result = self.out.in_register(value);
        self.out.op(Op::Halt);
        Snippet {
            code: self.out.finish(&self.functions).0,
            entry,
            result,
            ty,
            reads: self.reads,
            variable: None,
        }
    }
}

impl Snippet {
    pub fn makes_calls(&self) -> bool {
        self.own_ops().any(|op| matches!(op, Op::Call { .. }))
    }

    /// Whether it may ask the world, itself or in a call.
    pub fn reads_world(&self) -> bool {
        let is_world = |service: &Service| matches!(service, Service::World { .. });
        let asks = |op| matches!(op, Op::Service(id) if is_world(self.code.service(id)));
        self.own_ops().any(asks) || self.makes_calls() && self.code.services.iter().any(is_world)
    }

    fn own_ops(&self) -> impl Iterator<Item = Op> {
        self.code.instrs[self.entry.index()..]
            .iter()
            .map(|it| it.op)
    }

    /// A snippet of [`Program::condition`] as a guard, if the machine can test it by itself.
    pub fn guard(&self) -> Option<Guard> {
        if self.entry == Pc(0) {
            Guard::from_condition(&self.code.instrs, &self.code.services)
        } else {
            None
        }
    }
}
