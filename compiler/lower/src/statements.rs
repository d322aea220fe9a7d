//! Statements, which become the expression that they return.
//!
//! | Statements | Expression |
//! |---|---|
//! | `return e;` | `e` |
//! | `T x = e; S` | `Let` |
//! | `if (c) A else B` | `c ? A : B` |
//! | `if (c) A  S`, where `A` always returns | `c ? A : S` |
//! | any other `A  S` | `Sequence`, with a `Skip` wherever `A` goes on |

use fgj_source::{Code, Diagnostic, Span};
use fgj_syntax::{Ident, ast, errors};
use fgj_types::{Expr, ExprKind};

use crate::{Lowering, Resolver};

/// The statements of a block that are still to come, and the block's `}`.
#[derive(Clone, Copy)]
struct Rest<'s, 'a> {
    statements: &'s [&'a ast::Expr<'a>],
    end: Span,
}

/// The last character of a statement.
fn end_of(statement: &ast::Expr) -> Span {
    Span { start: statement.span.end.saturating_sub(1).max(statement.span.start), ..statement.span }
}

/// Whether the only way on from this statement is the `else` that its last `if` lacks.
fn is_guard(mut statement: &ast::Expr) -> bool {
    while let ast::ExprKind::If { then, otherwise, .. } = statement.kind {
        match otherwise {
            Some(otherwise) if !then.goes_on => statement = otherwise,
            _ => return !then.goes_on,
        }
    }
    false
}

impl<'a, R: Resolver<'a>> Lowering<'_, 'a, R> {
    /// The body of a method or of a lambda.
    pub(crate) fn body(&mut self, body: &ast::Expr<'a>) -> &'a Expr<'a> {
        if !matches!(body.kind, ast::ExprKind::Block(_)) {
            return self.boxed(body);
        }
        if let Some(error) = self.first_flaw(body) {
            let error = self.error(error);
            return self.boxed_node(body.span, error);
        }
        self.statement(body)
    }

    /// `statement`, and then `result` if it goes on.
    pub(crate) fn before(
        &mut self,
        statement: &ast::Expr<'a>,
        result: ExprKind<'a>,
    ) -> &'a Expr<'a> {
        let first = self.statement(statement);
        let rest = self.boxed_node(end_of(statement), result);
        self.boxed_node(statement.span, ExprKind::Sequence { first, rest })
    }

    /// Comes to a `Skip` where the statement goes on.
    fn statement(&mut self, statement: &ast::Expr<'a>) -> &'a Expr<'a> {
        let nothing = Rest { statements: &[], end: end_of(statement) };
        match statement.kind {
            ast::ExprKind::Return(value) => self.boxed(value),
            ast::ExprKind::Throw { exception, args } => self.throw(statement.span, exception, args),
            ast::ExprKind::Block(statements) => self.rest(Rest { statements, ..nothing }),
            _ => self.branches(statement, nothing),
        }
    }

    fn rest(&mut self, Rest { statements, end }: Rest<'_, 'a>) -> &'a Expr<'a> {
        let Some((&first, statements)) = statements.split_first() else {
            return self.boxed_node(end, ExprKind::Skip);
        };
        let rest = Rest { statements, end };
        let kind = match first.kind {
            ast::ExprKind::Local { ty, name, value } => self.local(ty, name, value, rest),
            _ if statements.is_empty() => return self.statement(first),
            _ if is_guard(first) => return self.branches(first, rest),
            _ => ExprKind::Sequence { first: self.statement(first), rest: self.rest(rest) },
        };
        self.boxed_node(first.span.to(statements.last().unwrap_or(&first).span), kind)
    }

    /// An `if`. `rest` takes the place of the `else` that it or its last `else if` lacks.
    fn branches(&mut self, statement: &ast::Expr<'a>, rest: Rest<'_, 'a>) -> &'a Expr<'a> {
        let ast::ExprKind::If { condition, then, otherwise } = statement.kind else {
            return self.statement(statement);
        };
        let (condition, then) = (self.boxed(condition), self.statement(then));
        let otherwise = match otherwise {
            Some(otherwise) => self.branches(otherwise, rest),
            None => self.rest(rest),
        };
        let span = statement.span.to(rest.statements.last().map_or(statement.span, |s| s.span));
        self.boxed_node(span, ExprKind::Conditional { condition, then, otherwise })
    }

    fn local(
        &mut self,
        ty: &'a ast::Type<'a>,
        name: Ident,
        value: &ast::Expr<'a>,
        rest: Rest<'_, 'a>,
    ) -> ExprKind<'a> {
        let local = self.binder(ast::Param { ty: Some(ty), name });
        let (value, outer) = (self.boxed(value), self.variables.all.len());
        self.declare(local, "variable");
        let body = self.rest(rest);
        self.variables.truncate(outer);
        ExprKind::Let { local: self.alloc(local), value, body }
    }

    fn throw(&mut self, span: Span, exception: Ident, args: &[&ast::Expr<'a>]) -> &'a Expr<'a> {
        let kind = match self.exprs(args) {
            [_, second, ..] => self.error(
                Diagnostic::new(Code::ArgumentCount, "an exception takes only its text")
                    .label(second.span, "one argument too many")
                    .help("join the parts with `+`"),
            ),
            args => ExprKind::Throw { exception, message: args.first() },
        };
        self.boxed_node(span, kind)
    }

    /// What Java or the subset has against the statements of a body, apart from their expressions.
    fn first_flaw(&self, body: &ast::Expr<'a>) -> Option<Diagnostic> {
        self.misplaced_statement(body).or_else(|| {
            body.goes_on.then(|| match body.kind {
                ast::ExprKind::Block([]) => errors::empty_body(body.span),
                _ => errors::missing_return(body.span),
            })
        })
    }

    pub(crate) fn misplaced_statement(&self, statement: &ast::Expr<'a>) -> Option<Diagnostic> {
        match statement.kind {
            ast::ExprKind::Assign { .. } => Some(errors::assignment(statement.span)),
            ast::ExprKind::Super(_) => Some(
                Diagnostic::new(Code::NonCanonicalConstructor, "`super(..)` can't stand here")
                    .label(statement.span, "")
                    .help("it is the first statement of a constructor, which has no result type"),
            ),
            ast::ExprKind::If { then, otherwise, .. } => {
                [then].into_iter().chain(otherwise).find_map(|s| self.misplaced_statement(s))
            }
            ast::ExprKind::Block(statements) => {
                let inside = statements.iter().find_map(|s| self.misplaced_statement(s));
                inside.or_else(|| statements.windows(2).find_map(|s| self.clash(s[0], s[1])))
            }
            _ => None,
        }
    }

    /// Why `second` can't follow `first`.
    fn clash(&self, first: &ast::Expr, second: &ast::Expr) -> Option<Diagnostic> {
        use ast::ExprKind::Local;
        match (first.kind, second.kind) {
            _ if !first.goes_on => Some(
                Diagnostic::new(Code::Unreachable, "this statement is never reached")
                    .label(second.span, "")
                    .label(first.span, "this always returns or throws"),
            ),
            (Local { ty, .. }, Local { ty: same, name, .. })
                if ty.span == same.span && self.is_word(ty.name, "var") =>
            {
                let error = Diagnostic::new(Code::LocalVariable, "`var` declares one local");
                Some(error.label(name.span, "").help("give each local a statement of its own"))
            }
            _ => None,
        }
    }
}
