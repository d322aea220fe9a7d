//! Lowering: from a body as it is written to an expression of the core.
//!
//! | Sugar | Core | File |
//! |---|---|---|
//! | `f`, `m(..)`, `C.m(..)` | a variable, a member of `this`, or a static call | `members.rs` |
//! | `Math.max(a, b)`, `Integer.toString(n)` | an operation, or a call of the library | `library.rs` |
//! | `a + b`, `a && b`, `(int) a` | an operation, or `?:` | `operators.rs` |
//! | blocks, `if`, `return` | `?:`, `Let` and `Sequence` | `statements.rs` |
//! | a constructor that computes | static methods, and the canonical `new` | `constructor/` |
//!
//! What a name means depends on the class table, so the resolver calls this crate once it has
//! built that, and answers its questions through [`Resolver`]. Each node that is made has the place
//! of the text that it came from.

mod constructor;
mod expressions;
mod library;
mod members;
mod operators;
mod scope;
mod statements;

use fgj_source::{Diagnostic, Span};
use fgj_syntax::{Form, Ident, Symbol, ast};
use fgj_types::{Binder, ClassId, Expr, ExprId, ExprKind, Program, TypeArgs, Written};

pub use constructor::{Constructor, Constructors, Synthetic, in_static_scope};
pub use library::{Meaning, static_members};
pub use scope::Place;
use scope::Variables;

/// What lowering asks of name resolution, about the place where a body stands. An answer of `None`
/// or `Error` means that the mistake is reported.
pub trait Resolver<'a> {
    fn program(&self) -> &Program<'a>;
    fn program_mut(&mut self) -> &mut Program<'a>;
    fn report(&mut self, error: Diagnostic);
    /// Notes a form beyond the calculus that the syntax alone did not show.
    fn uses(&mut self, form: Form, span: Span);

    fn ty(&mut self, ty: &ast::Type<'a>) -> Written<'a>;
    fn cast_target(&mut self, ty: &ast::Type<'a>) -> Option<Written<'a>>;
    /// The class after `instanceof`, or before a static member.
    fn class(&mut self, name: Ident) -> Option<ClassId>;
    /// Whether the program itself has a class or a type parameter of this name, which takes away
    /// the meaning that Java gives it: `var`, `int`, `Math`.
    fn declares_type(&self, name: Symbol) -> bool;
    /// The type of a lambda with this many parameters, where nothing else decides.
    fn function_class(&self, arity: usize) -> Option<ClassId>;
    /// `new C<T̄>(ē)`
    fn creation(
        &mut self,
        span: Span,
        name: Ident,
        type_args: Option<&ast::TypeArgs<'a>>,
        args: &'a [Expr<'a>],
    ) -> ExprKind<'a>;

    /// Whether some class has an instance method of this name and arity, or with no arity a field.
    fn has_member(&mut self, name: Symbol, arity: Option<usize>) -> bool;
    /// Whether an earlier error may have hidden a declaration of this name.
    fn is_doubtful(&self, name: Symbol) -> bool;
    /// Whether an earlier error hides what the class inherits.
    fn is_doubtful_class(&self, class: ClassId) -> bool;
    /// `receiver` is its class, where the text shows that.
    fn unknown_member(&mut self, name: Ident, arity: Option<usize>, receiver: Option<ClassId>);
    fn unknown_variable(&mut self, name: Ident, variables: &[Binder]);
}

/// The body of a method that has these parameters, or the main expression.
pub fn body<'a>(
    resolver: &mut impl Resolver<'a>,
    place: Place,
    params: impl IntoIterator<Item = Binder<'a>>,
    body: &ast::Expr<'a>,
) -> &'a Expr<'a> {
    let mut lowering = Lowering::new(resolver, place);
    params.into_iter().for_each(|param| lowering.declare(param, "parameter"));
    lowering.body(body)
}

/// The lowering of one body.
struct Lowering<'r, 'a, R> {
    resolver: &'r mut R,
    place: Place,
    variables: Variables<'a>,
}

impl<'r, 'a, R: Resolver<'a>> Lowering<'r, 'a, R> {
    fn new(resolver: &'r mut R, place: Place) -> Self {
        Self { resolver, place, variables: Variables::default() }
    }

    fn program(&self) -> &Program<'a> {
        self.resolver.program()
    }

    fn text(&self, name: Ident) -> &str {
        &self.program().names[name.symbol]
    }

    fn alloc<T>(&self, value: T) -> &'a T {
        self.program().types.arena().alloc(value)
    }

    /// Gives the node its number, so its operands must be made first.
    fn node(&mut self, span: Span, kind: ExprKind<'a>) -> Expr<'a> {
        let count = &mut self.resolver.program_mut().expr_count;
        *count += 1;
        Expr { id: ExprId::from_usize(*count - 1), span, kind }
    }

    fn boxed_node(&mut self, span: Span, kind: ExprKind<'a>) -> &'a Expr<'a> {
        let node = self.node(span, kind);
        self.alloc(node)
    }

    fn type_args(&mut self, list: Option<&ast::TypeArgs<'a>>) -> TypeArgs<'a> {
        let (arena, types) = (self.program().types.arena(), list?.items.iter());
        Some(arena.alloc_slice_fill_iter(types.map(|ty| self.resolver.ty(ty))))
    }

    /// Whether `name` is this word of Java's, in the meaning that it has there.
    fn is_word(&self, name: Ident, word: &str) -> bool {
        self.text(name) == word && !self.resolver.declares_type(name.symbol)
    }

    #[cold]
    fn error(&mut self, error: Diagnostic) -> ExprKind<'a> {
        self.resolver.report(error);
        ExprKind::Error
    }
}
