//! Function definitions, and `return`.

use super::scope::Declared;
use super::stmt::NewStep;
use super::{Checked, Compiler, Function, FunctionId, Reported, SiteKind};
use crate::lang::Scoping;
use crate::syntax::ast::{self, Node, Written};
use crate::syntax::{Kind, SyntaxNode};
use crate::value::Type;
use crate::vm::{Op, Pc, Reg};

impl Compiler<'_> {
    /// Makes the first function of each name known before any is compiled.
    pub(super) fn declare_functions(&mut self, root: &SyntaxNode) {
        for function in root.children().filter_map(ast::Function::cast) {
            if function
                .name()
                .is_some_and(|name| self.scopes.functions.get(&self.key(&name)).is_none())
            {
                self.declare_function(&function);
            }
        }
    }

    pub(super) fn function(&mut self, function: &ast::Function) {
        let declared = function.name().and_then(|name| {
            let id = self.scopes.functions.get(&self.key(&name))?;
            (self.functions[id.index()].declared_at == name.text_range()).then_some(id)
        });
        let id = declared.unwrap_or_else(|| self.declare_function(function));
        let past = self.out.label();
        self.out.jump(past);
        self.functions.to_mut()[id.index()].entry = self.out.here();
        let outer_function = std::mem::replace(&mut self.function, id);
        let outer_exits = std::mem::take(&mut self.exits);
        let outer_reserved = self.scopes.next_reserved;
        let outer_depth = self.scopes.function_depth;
        self.scoped(function.syntax().text_range().end(), |c| {
            c.scopes.function_depth = c.scopes.variables.depth();
            c.function_body(function)
        });
        self.functions.to_mut()[id.index()].end = self.out.here();
        self.scopes.function_depth = outer_depth;
        if self.language.rules.scoping == Scoping::Function {
            self.scopes.next_reserved = outer_reserved;
        }
        self.function = outer_function;
        self.exits = outer_exits;
        self.out.place(past);
    }

    fn declare_function(&mut self, function: &ast::Function) -> FunctionId {
        let id = FunctionId(self.functions.len() as u32);
        let param =
            |param: ast::Param| Some((param.name()?.text().to_owned(), self.param_type(&param)?));
        let is_readable = ast::flaw(function.syntax()) != Some(Kind::Error);
        let signature = function
            .params()
            .into_iter()
            .map(param)
            .collect::<Option<_>>()
            .filter(|_| is_readable);
        let name = function.name();
        let result = if self.language.rules.procedures {
            Written::Void
        } else {
            ast::written_type(function)
        };
        self.functions.to_mut().push(Function {
            name: name
                .as_ref()
                .map(|name| self.language.full_name(name))
                .unwrap_or_default(),
            signature,
            result,
            predicate: None,
            entry: Pc(0),
            end: Pc(0),
            declared_at: name
                .as_ref()
                .map_or(function.range(), |name| name.text_range()),
        });
        let is_procedure = self.language.rules.procedures;
        let depth = if is_procedure {
            0
        } else {
            self.scopes.functions.depth()
        };
        if let Some(name) = name
            && let Some(earlier) = self.scopes.functions.bind(self.key(&name), id, depth)
            && !is_procedure
        {
            self.warn_of_repeat(&name, self.functions[earlier.index()].declared_at);
        }
        id
    }

    fn param_type(&self, param: &ast::Param) -> Option<Type> {
        match ast::written_type(param) {
            Written::Type(ty) => Some(ty),
            _ => self.language.rules.procedures.then_some(Type::Int),
        }
    }

    fn function_body(&mut self, function: &ast::Function) {
        self.out.release(Reg(0));
        for param in function.params() {
            let reg = self.out.allocate();
            if let Some(name) = param.name() {
                let from = name.text_range().end();
                let declared = Declared {
                    ty: self.param_type(&param),
                    reg,
                    is_set: None,
                    is_constant: false,
                    from,
                };
                let id = self.declare(&name, declared, self.scopes.variables.depth());
                // A parameter may be there only because the callers need it to be.
                self.scopes.read.insert(id);
            }
        }
        self.reserve_variables(function.syntax());
        let flaw = ast::flaw(function.syntax());
        if flaw.is_some() || self.out.has_run_out() {
            self.header_step(function, flaw, |_| Err(Reported));
        }
        let block = function.body();
        let rules = &self.language.rules;
        match &block {
            Some(_) if self.define_condition(function) => {}
            // The block's own variables may hide the parameters.
            Some(_) if rules.procedures && rules.scoping == Scoping::Block => {
                self.block(block.clone())
            }
            Some(block) => self.statements(block.syntax()),
            None => {}
        }
        let Function { name, result, .. } = self.functions[self.function.index()].clone();
        if let (Written::Type(ty), Some(block)) = (result, block) {
            let range = block
                .token(Kind::is_closer)
                .map_or(rowan::TextRange::empty(block.range().end()), |it| {
                    it.text_range()
                });
            self.step(
                NewStep {
                    kind: SiteKind::MissingReturn,
                    node: block.syntax(),
                    range,
                    flaw: None,
                },
                |c| {
                    c.reason = Some(format!(
                        "`{name}` reached its end without returning {}",
                        c.a(ty)
                    ));
                    Err(Reported)
                },
            );
        }
        self.out.op(Op::Return { src: Reg(0) });
    }

    pub(super) fn return_statement(&mut self, statement: &ast::Return) -> Checked<()> {
        let (value, mark) = (statement.value(), self.out.mark());
        let Function { name, result, .. } = self.functions[self.function.index()].clone();
        let op = match (result, value) {
            (_, value) if self.function == FunctionId::MAIN => {
                value.map(|value| self.value(&value, None)).transpose()?;
                Op::Halt
            }
            (Written::Type(ty), Some(value)) => {
                match self.value_as(&value, ty, &format!("`{name}` returns"))? {
                    text if ty == Type::Str => {
                        self.out.store(Reg(0), text);
                        Op::Return { src: Reg(0) }
                    }
                    word => Op::Return {
                        src: self.out.in_register(word),
                    },
                }
            }
            (Written::Type(ty), None) => {
                return Err(self.error(
                    statement.range(),
                    format!(
                        "`{name}` must return {}; put one after `return`",
                        self.a(ty)
                    ),
                ));
            }
            (Written::Void, Some(value)) => {
                return Err(self.error(
                    value.range(),
                    format!("`{name}` is `void`, so it cannot return a value"),
                ));
            }
            (Written::Void, None) => Op::Return { src: Reg(0) },
            (Written::Nothing, _) => return Err(Reported),
        };
        self.out.op(op);
        self.out.release(mark);
        Ok(())
    }
}
