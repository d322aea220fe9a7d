//! From an expression of the program to a term.

use fgj_check::Derivation;
use fgj_syntax::Ident;
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Program, Subst, Ty, TyKind};

use crate::{Head, Term};

/// What becomes of a body's types in its term.
pub trait Annotate<'a> {
    fn ty(&self, program: &Program<'a>, ty: Ty<'a>) -> Ty<'a>;

    fn type_args(&self, program: &Program<'a>, args: &'a [Ty<'a>]) -> &'a [Ty<'a>];

    /// The target of a cast to put round an expression.
    fn synthetic_cast(&self, _: &Expr<'a>) -> Option<Ty<'a>> {
        None
    }
}

/// Type passing.
impl<'a> Annotate<'a> for Subst<'_, 'a> {
    fn ty(&self, program: &Program<'a>, ty: Ty<'a>) -> Ty<'a> {
        program.types.subst(ty, *self)
    }

    fn type_args(&self, program: &Program<'a>, args: &'a [Ty<'a>]) -> &'a [Ty<'a>] {
        // As the arguments of a type the list is interned, so a loop does not fill the arena.
        let list = self.ty(program, program.types.class(ClassId::OBJECT, args));
        list.as_class().map_or(&[], |(_, args)| args)
    }
}

/// The substitution `[ū/x̄, v/this][T̄/X̄][V̄/Ȳ]` for one body.
pub struct Instance<'i, 'a> {
    pub program: &'i Program<'a>,
    pub derivation: &'i Derivation<'a>,
    pub annotate: &'i dyn Annotate<'a>,
    /// `None` is the main expression.
    pub body: Option<MethodId>,
    /// Without a value, `this` stays as it is.
    pub this: Option<&'i Term<'a>>,
    /// So do the parameters, if this is empty.
    pub args: &'i [Term<'a>],
}

impl<'a> Instance<'_, 'a> {
    pub fn term(&self, body: &Expr<'a>) -> Term<'a> {
        self.within(body, &mut Vec::new())
    }

    /// `locals` has the variables in scope after the method's parameters.
    fn within(&self, expr: &Expr<'a>, locals: &mut Vec<Ident>) -> Term<'a> {
        let outer = locals.len();
        let mut operands = Vec::with_capacity(expr.operands().count());
        for operand in expr.operands() {
            match expr.kind {
                ExprKind::Lambda { params, .. } => locals.extend(params.iter().map(|p| p.name)),
                ExprKind::Let { local, .. } if operands.len() == 1 => locals.push(local.name),
                _ => {}
            }
            operands.push(self.within(operand, locals));
        }
        locals.truncate(outer);
        self.around(expr, operands, locals)
    }

    #[inline(never)]
    fn around(&self, expr: &Expr<'a>, mut operands: Vec<Term<'a>>, locals: &[Ident]) -> Term<'a> {
        let origin = (expr.id, expr.span);
        let given = match expr.kind {
            ExprKind::This => self.this.cloned(),
            ExprKind::Var(position) => self.args.get(position as usize).cloned(),
            ExprKind::Cast { .. } if self.derivation.only_types_a_lambda(expr) => operands.pop(),
            _ => None,
        };
        let term = given.unwrap_or_else(|| Term::new(self.head(expr, locals), operands, origin));
        match self.annotate.synthetic_cast(expr) {
            Some(target) => {
                Term::new(Head::Cast { target, is_synthetic: true }, vec![term], origin)
            }
            None => term,
        }
    }

    fn head(&self, expr: &Expr<'a>, locals: &[Ident]) -> Head<'a> {
        let (program, derivation) = (self.program, self.derivation);
        let params = self.body.map_or(&[][..], |method| program[method].params);
        let level = (params.len() + locals.len()) as u32;
        let ty = || self.annotate.ty(program, derivation.types[expr.id]);
        let callee = || {
            let (method, type_args) = derivation.callee(expr.id);
            (method, self.annotate.type_args(program, type_args))
        };
        match expr.kind {
            ExprKind::This => Head::This,
            ExprKind::Var(level) => {
                let position = level as usize;
                let name = params.get(position).unwrap_or_else(|| &locals[position - params.len()]);
                Head::Var { level, name: name.symbol }
            }
            ExprKind::Field { name, .. } => Head::Field(name.symbol),
            ExprKind::Call { receiver, name, .. } => match callee() {
                (method, type_args) if program[method].is_private => {
                    let owner =
                        derivation.owner(program, self.body, receiver, program[method].class);
                    Head::PrivateCall { method, owner: self.annotate.ty(program, owner), type_args }
                }
                (_, type_args) => Head::Call(name.symbol, type_args),
            },
            ExprKind::StaticCall { method, .. } => Head::StaticCall(method, callee().1),
            ExprKind::New { .. } => Head::New(ty()),
            ExprKind::Cast { .. } => Head::Cast { target: ty(), is_synthetic: false },
            ExprKind::Literal { value, .. } => Head::Primitive(value.into()),
            ExprKind::Conditional { .. } => Head::Conditional,
            ExprKind::Operation { operator, .. } => Head::Operation(operator),
            ExprKind::Lambda { params, .. } => Head::Lambda { ty: ty(), level, params },
            ExprKind::Let { local, .. } => {
                let ty = Some(self.annotate.ty(program, derivation.locals[&expr.id]));
                let ty = ty.filter(|ty| !matches!(ty.kind(), TyKind::Intersection(_)));
                Head::Let { level, name: local.name.symbol, ty }
            }
            ExprKind::InstanceOf { class, .. } => Head::InstanceOf(class),
            ExprKind::Throw { exception, .. } => Head::Throw(exception.symbol, ty()),
            ExprKind::Sequence { .. } => Head::Sequence,
            ExprKind::Skip => Head::Skip(ty()),
            ExprKind::Abstract | ExprKind::Error => unreachable!("this is no checked expression"),
        }
    }
}
