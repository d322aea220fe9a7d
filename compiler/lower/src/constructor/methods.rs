//! The static methods that a constructor becomes.
//!
//! They have the type parameters of their class as their own, so `new C<T̄>(ē)` is `C.C<T̄>(ē)`.

use std::ops::Range;

use fgj_source::Span;
use fgj_syntax::{Ident, ast};
use fgj_types::{
    Binder, ClassId, Expr, ExprKind, Param, Program, Subst, Ty, TyKind, TypeArgs, Written,
};

use super::{Constructor, Constructors, Synthetic};
use crate::{Lowering, Place, Resolver};

/// A type in the scope of a class, in that of its synthetic methods.
pub fn in_static_scope<'a>(program: &Program<'a>, ty: Ty<'a>) -> Ty<'a> {
    program.types.replace(ty, |part| match part.kind() {
        TyKind::Param(Param::Class(index)) => Some(program.types.param(Param::Method(index))),
        _ => (!part.has_params()).then_some(part),
    })
}

fn static_binder<'a>(program: &Program<'a>, binder: Binder<'a>) -> Binder<'a> {
    let written = binder.written.map(|w| Written { ty: in_static_scope(program, w.ty), ..w });
    Binder { written, ..binder }
}

impl<'a> Constructor<'a> {
    /// The first `count` variables, in the scope of the synthetic methods.
    fn variables(&self, program: &Program<'a>, count: usize) -> Vec<Binder<'a>> {
        let all = self.params.iter().copied().chain(self.steps.iter().map(|step| step.result));
        all.take(count).map(|binder| static_binder(program, binder)).collect()
    }

    /// One method for each step, and then the factory. `is_taken` says whether a method of the
    /// user's has the name of the class.
    pub fn methods(
        &self,
        program: &mut Program<'a>,
        class: ClassId,
        is_taken: bool,
    ) -> Vec<Synthetic<'a>> {
        let name = |program: &mut Program, suffix: String| Ident {
            symbol: program.names.fresh(format!("{}${suffix}", &program.names[self.name.symbol])),
            ..self.name
        };
        let mut methods = Vec::new();
        for (position, step) in self.steps.iter().enumerate() {
            let Some(result) = static_binder(program, step.result).written else { continue };
            methods.push(Synthetic {
                name: name(program, (position + 1).to_string()),
                params: self.variables(program, self.params.len() + position),
                result,
            });
        }
        if self.has_factory {
            methods.push(Synthetic {
                name: if is_taken { name(program, String::new()) } else { self.name },
                params: self.variables(program, self.params.len()),
                result: Written {
                    ty: in_static_scope(program, program[class].self_type),
                    span: self.name.span,
                },
            });
        }
        methods
    }
}

impl<'a> Constructors<'a> {
    /// The body of the method at `position` in [`Constructor::methods`].
    pub fn body(
        &self,
        resolver: &mut impl Resolver<'a>,
        class: ClassId,
        position: usize,
    ) -> &'a Expr<'a> {
        let constructor = &self.0[&class];
        let mut lowering = Lowering::new(resolver, Place::Constructor(class));
        let Some(step) = constructor.steps.get(position) else {
            return Factory {
                lowering,
                constructors: self,
                span: constructor.name.span,
                locals: Vec::new(),
                arity: constructor.arity(),
            }
            .body(class);
        };
        for variable in
            constructor.variables(lowering.program(), constructor.params.len() + position)
        {
            lowering.declare(variable, "variable");
        }
        lowering
            .variables
            .fields
            .extend(constructor.assigned[..step.fields_before].iter().copied());
        match step.syntax.kind {
            ast::ExprKind::If { .. } | ast::ExprKind::Block(_) | ast::ExprKind::Throw { .. } => {
                let symbol = lowering.program()[ClassId::OBJECT].name;
                let name = Ident { symbol, ..constructor.name };
                let nothing =
                    ExprKind::New { class: ClassId::OBJECT, name, type_args: None, args: &[] };
                lowering.before(step.syntax, nothing)
            }
            _ => lowering.boxed(step.syntax),
        }
    }
}

/// Builds the body of a factory. Values are positions among its variables.
struct Factory<'r, 'c, 'a, R> {
    lowering: Lowering<'r, 'a, R>,
    constructors: &'c Constructors<'a>,
    span: Span,
    arity: usize,
    /// The call of each step so far. Their results follow the parameters.
    locals: Vec<&'a Expr<'a>>,
}

impl<'a, R: Resolver<'a>> Factory<'_, '_, 'a, R> {
    fn body(mut self, class: ClassId) -> &'a Expr<'a> {
        let (program, span) = (self.lowering.program(), self.span);
        let ty = in_static_scope(program, program[class].self_type);
        let name = Ident { symbol: program[class].name, span };
        let fields = self.construct(ty, (0..self.arity as u32).collect());
        let new =
            ExprKind::New { class, name, type_args: self.type_args(ty), args: self.args(&fields) };
        let mut body = self.lowering.boxed_node(span, new);
        for (position, value) in self.locals.into_iter().enumerate().rev() {
            let names = &mut self.lowering.resolver.program_mut().names;
            let symbol = names.fresh(format!("v${}", position + 1));
            let local = self.lowering.alloc(Binder { name: Ident { symbol, span }, written: None });
            body = self.lowering.boxed_node(span, ExprKind::Let { local, value, body });
        }
        body
    }

    /// Runs the constructor of a class type on `variables`, and gives the values of all its fields.
    fn construct(&mut self, ty: Ty<'a>, mut variables: Vec<u32>) -> Vec<u32> {
        let Some((class, type_args)) = ty.as_class() else { return variables };
        let Some(constructor) = self.constructors.get(class) else { return variables };
        let program = self.lowering.program();
        let superclass = program[class].superclass.map_or(ty, |written| written.ty);
        let superclass = program.types.subst(superclass, Subst::class(type_args));

        self.run(constructor, 0..constructor.steps_for_super, ty, &mut variables);
        let super_args = constructor.super_args.iter().map(|&arg| variables[arg as usize]);
        let mut fields = self.construct(superclass, super_args.collect());
        self.run(
            constructor,
            constructor.steps_for_super..constructor.steps.len(),
            ty,
            &mut variables,
        );
        fields.extend(constructor.fields.iter().map(|&field| variables[field as usize]));
        fields
    }

    fn run(
        &mut self,
        constructor: &Constructor,
        steps: Range<usize>,
        ty: Ty<'a>,
        variables: &mut Vec<u32>,
    ) {
        for step in steps {
            let method = constructor.first_method + step;
            let name = Ident { span: self.span, ..self.lowering.program()[method].name };
            let (type_args, args) = (self.type_args(ty), self.args(variables));
            let call = ExprKind::StaticCall { method, name, type_args, args };
            variables.push((self.arity + self.locals.len()) as u32);
            self.locals.push(self.lowering.boxed_node(self.span, call));
        }
    }

    fn type_args(&self, ty: Ty<'a>) -> TypeArgs<'a> {
        let args = ty.as_class()?.1.iter().map(|&ty| Written { ty, span: self.span });
        Some(self.lowering.program().types.arena().alloc_slice_fill_iter(args))
    }

    fn args(&mut self, variables: &[u32]) -> &'a [Expr<'a>] {
        let arena = self.lowering.program().types.arena();
        let args = variables.iter().map(|&at| self.lowering.node(self.span, ExprKind::Var(at)));
        arena.alloc_slice_fill_iter(args)
    }
}
