//! Constraint generation: FJType, TYPEMethod and TYPEExpr (§4.2).

use std::collections::BTreeSet;
use std::iter::zip;
use std::ops::Range;

use fgj_source::Span;
use fgj_syntax::{Ident, Symbol};
use fgj_types::{
    ClassId, Completion, Expr, ExprKind, MethodId, Param, Program, Scope, Signature, Subst, Ty,
    TypeArgs, TypeParam, Written,
};

use crate::constraint::Constraint::{self, Eq, Sub};
use crate::constraint::{
    Alternative, Assumption, Delayed, Delta, OrConstraint, Problem, Source, SourceKind,
};
use crate::guide::Guide;
use crate::order::{Group, Order};

/// Unify copies its constraints at every choice, so their number bounds its memory.
pub const MAX_CONSTRAINTS: usize = 5000;

/// The constraints of a group, and what they took from `Π`.
pub struct Generated<'p, 'a> {
    pub problem: Problem<'p, 'a>,
    /// The positions of the groups whose types were used.
    pub needs: BTreeSet<usize>,
    /// The calls that might mean a method which is inferred later, each with that method.
    pub unseen: Vec<(Span, MethodId)>,
}

/// FJType for the group at `position`, unless it has too many constraints. `pi` has the types of
/// the groups before it. With a `guide`, `Π` has its types for all other methods, and the member
/// that it chose is the first alternative.
pub fn fjtype<'p, 'a>(
    program: &'p Program<'a>,
    order: &Order,
    position: usize,
    pi: &Completion<'a>,
    guide: Option<&Guide<'a>>,
) -> Option<Generated<'p, 'a>> {
    let group = &order.groups[position];
    let class = group.methods().first().map_or(ClassId::OBJECT, |&method| program[method].class);
    let problem = Problem {
        delta: Delta { program, scope: program.scope(class, &[]) },
        assumptions: Vec::new(),
        constraints: Vec::new(),
        var_count: 0,
        can_generalize: !matches!(group, Group::Main),
    };
    let out = Generated { problem, needs: BTreeSet::new(), unseen: Vec::new() };
    let pi = guide.map_or(pi, |guide| &guide.completion);
    let mut this = Generator { program, order, position, pi, guide, class, out, owner: 0, size: 0 };
    for (owner, &method) in group.methods().iter().enumerate() {
        this.owner = owner;
        this.assume(method);
    }
    for (owner, &method) in group.methods().iter().enumerate() {
        this.owner = owner;
        this.type_method(method)?;
    }
    if let Group::Main = group {
        this.type_expr(program.main?)?;
    }
    (this.size <= MAX_CONSTRAINTS).then_some(this.out)
}

struct Generator<'g, 'p, 'a> {
    program: &'p Program<'a>,
    order: &'g Order,
    position: usize,
    pi: &'g Completion<'a>,
    guide: Option<&'g Guide<'a>>,
    class: ClassId,
    out: Generated<'p, 'a>,
    /// The place in the group of the method at hand.
    owner: usize,
    /// How many simple constraints there are.
    size: usize,
}

impl<'a> Generator<'_, '_, 'a> {
    /// Adds `λo` and `Co` for an override, and `λ'` and `Cm` for any other method. A written type
    /// stands in place of a fresh variable.
    fn assume(&mut self, id: MethodId) {
        let (program, method) = (self.program, &self.program[id]);
        let inherited = method.overridden().map(|overridden| self.mtype(overridden));
        let generics = self.declare_generics(id, inherited);
        let (params, result) = (&[][..], program.types.object());
        self.out.problem.assumptions.push(Assumption { method: id, generics, params, result });

        let mut constraints = Vec::new();
        let mut declare =
            |this: &mut Self, written: Option<Written<'a>>, inherited: Option<Ty<'a>>| {
                let inherited = inherited.map(|ty| this.in_delta(ty));
                let written = written.map(|written| this.in_delta(written.ty));
                constraints.extend(written.zip(inherited).map(|(ours, theirs)| Eq(ours, theirs)));
                written.or(inherited).unwrap_or_else(|| this.fresh_below_object(&mut constraints))
            };
        let params: Vec<Ty> = (method.written.params.iter().enumerate())
            .map(|(i, &written)| declare(self, written, inherited.map(|sig| sig.params[i])))
            .collect();
        let result = declare(self, method.written.result, None);
        let assumption = &mut self.out.problem.assumptions[self.owner];
        (assumption.params, assumption.result) = (program.types.list(&params), result);

        let Some((overridden, inherited)) = method.overridden().zip(inherited) else {
            return self.emit_simple(method.name.span, SourceKind::Declaration, constraints);
        };
        constraints.push(Sub(result, self.in_delta(inherited.result)));
        for (ours, theirs) in zip(method.written.generics.unwrap_or_default(), inherited.generics) {
            constraints.push(Eq(self.in_delta(ours.bound), self.in_delta(theirs.bound)));
        }
        let fits =
            self.out.problem.assumptions[self.owner].generics.len() == inherited.generics.len();
        let alternative = fits.then(|| Alternative { constraints, ..Alternative::default() });
        self.emit(method.name.span, SourceKind::Override(overridden), Vec::from_iter(alternative));
    }

    /// Adds a method's written and inherited type parameters to `Δ`, and says where they are.
    fn declare_generics(&mut self, id: MethodId, inherited: Option<Signature<'a>>) -> Range<usize> {
        let (program, written) = (self.program, self.program[id].written);
        let is_fixed = written.is_full() || written.generics.is_some_and(<[_]>::is_empty);
        // Repair: an override has the type parameters that it inherits, and gets no others.
        self.out.problem.can_generalize &= !is_fixed && inherited.is_none();
        let ours = written.generics.unwrap_or_default();
        let theirs = inherited.filter(|_| !is_fixed).map_or(&[][..], |sig| sig.generics);
        let bounds: Vec<Ty> =
            ours.iter().chain(theirs.iter().skip(ours.len())).map(|g| g.bound).collect();

        let scope = &mut self.out.problem.delta.scope;
        let range = scope.method.len()..scope.method.len() + bounds.len();
        let renamed = Subst { class: &[], method: &method_params(program, range.clone()) };
        let added = (program.name_generics(id, &bounds).iter()).map(|&generic| TypeParam {
            bound: program.types.subst(generic.bound, renamed),
            ..generic
        });
        let all: Vec<TypeParam> = scope.method.iter().copied().chain(added).collect();
        *scope = Scope { method: program.types.arena().alloc_slice_copy(&all), ..*scope };
        range
    }

    /// `mtype(m, N, Π)` for the superclass `N`.
    fn mtype(&mut self, overridden: MethodId) -> Signature<'a> {
        let (program, signature) = (self.program, self.look_up(overridden));
        let args = program.args_at(program[self.class].self_type, program[overridden].class);
        let subst = |ty| program.types.subst(ty, Subst::class(args.unwrap_or_default()));
        let arena = program.types.arena();
        let generics = signature.generics.iter().map(|&g| TypeParam { bound: subst(g.bound), ..g });
        Signature {
            generics: arena.alloc_slice_fill_iter(generics),
            params: arena.alloc_slice_fill_iter(signature.params.iter().map(|&ty| subst(ty))),
            result: subst(signature.result),
        }
    }

    /// TYPEMethod.
    fn type_method(&mut self, method: MethodId) -> Option<()> {
        let body = self.program[method].body;
        let returned = Sub(self.type_expr(body)?, self.out.problem.assumptions[self.owner].result);
        self.emit_simple(body.span, SourceKind::Return, vec![returned]);
        Some(())
    }

    /// TYPEExpr. The constraints are emitted, and the type is returned.
    fn type_expr(&mut self, expr: &'a Expr<'a>) -> Option<Ty<'a>> {
        let operands: Vec<Ty> =
            expr.operands().map(|e| self.type_expr(e)).collect::<Option<_>>()?;
        let (ty, mut alternatives) = match expr.kind {
            ExprKind::This => return Some(self.program[self.class].self_type),
            ExprKind::Var(x) => {
                return Some(self.out.problem.assumptions[self.owner].params[x as usize]);
            }
            ExprKind::Cast { target, .. } => return Some(self.in_delta(target.ty)),
            ExprKind::Literal { ty, .. } => return Some(ty),
            ExprKind::Field { name, .. } => self.type_field(operands[0], name.symbol),
            ExprKind::Call { name, type_args, .. } => self.type_call(&operands, name, type_args),
            ExprKind::New { class, type_args, .. } => self.type_new(class, &operands, type_args),
            ExprKind::Conditional { .. } => self.type_conditional(&operands),
            _ => (self.program.types.error(), Vec::new()),
        };
        if let Some(&owner) = self.guide.and_then(|guide| guide.owners.get(&expr.id)) {
            alternatives.sort_by_key(|alternative| alternative.declared_in != Some(owner));
        }
        self.emit(expr.span, SourceKind::Expr(expr.id), alternatives);
        (self.size <= MAX_CONSTRAINTS).then_some(ty)
    }

    /// `e.f` has an alternative for each class that declares `f`.
    fn type_field(&mut self, receiver: Ty<'a>, name: Symbol) -> (Ty<'a>, Vec<Alternative<'a>>) {
        let (program, result) = (self.program, self.fresh());
        let mut alternatives = Vec::new();
        for (id, class) in program.classes.iter_enumerated() {
            let Some(field) = class.fields.iter().find(|f| f.name.symbol == name) else { continue };
            let (instance, subst) = self.generic_instance(id);
            let field_type = program.types.subst(field.ty.ty, subst);
            let mut constraints = vec![Sub(receiver, instance), Eq(result, field_type)];
            constraints.extend(within_bounds(program, subst.class, class.generics, subst));
            alternatives.push(Alternative {
                declared_in: Some(id),
                constraints,
                ..Alternative::default()
            });
        }
        (result, alternatives)
    }

    /// `e.m(ē)` has an alternative for each `m` in `Π`. Overrides, and then the group's own
    /// methods, come last, so that the first solution is the expected one.
    fn type_call(
        &mut self,
        operands: &[Ty<'a>],
        name: Ident,
        written: TypeArgs<'a>,
    ) -> (Ty<'a>, Vec<Alternative<'a>>) {
        let (program, result) = (self.program, self.fresh());
        let mut callees = self.order.declarations(name.symbol, operands.len() - 1).to_vec();
        callees.sort_by_key(|&m| {
            (self.order.position[m] == Some(self.position), program[m].overridden().is_some())
        });
        let mut alternatives = Vec::new();
        for callee in callees {
            let is_known = self.order.position[callee].is_some_and(|group| group <= self.position);
            if is_known || self.guide.is_some() || program[callee].written.is_full() {
                alternatives.extend(self.call(callee, operands, written, result));
            } else {
                self.out.unseen.push((name.span, callee));
            }
        }
        (result, alternatives)
    }

    fn call(
        &mut self,
        callee: MethodId,
        operands: &[Ty<'a>],
        written: TypeArgs<'a>,
        result: Ty<'a>,
    ) -> Option<Alternative<'a>> {
        let (program, class) = (self.program, self.program[callee].class);
        let assumed = self.out.problem.assumptions.iter().find(|a| a.method == callee);
        let assumed = assumed.filter(|_| !program[callee].written.is_full()).cloned();
        let is_recursive = assumed.is_some();
        // The callee's types speak of all of `in_scope`, of which `own` are to be instantiated.
        let (in_scope, own, params, returns) = match assumed {
            Some(a) => (self.out.problem.delta.scope.method, a.generics, a.params, a.result),
            None => {
                let Signature { generics, params, result } = self.look_up(callee);
                (generics, 0..generics.len(), params, result)
            }
        };
        if written.is_some_and(|written| written.len() != own.len()) {
            return None;
        }
        self.out.problem.can_generalize &= !(is_recursive && written.is_some());

        let (instance, class_subst) = self.generic_instance(class);
        let type_args = self.fresh_list(own.len());
        let mut method_args = method_params(program, 0..in_scope.len());
        method_args[own.clone()].copy_from_slice(type_args);
        let subst = Subst { method: program.types.list(&method_args), ..class_subst };

        let (mut constraints, mut delayed) = (vec![Sub(operands[0], instance)], Vec::new());
        let mut instantiate = |of: Ty<'a>, constraints: &mut Vec<Constraint<'a>>| {
            if !of.has_vars() || (subst.class.is_empty() && type_args.is_empty()) {
                return program.types.subst(of, subst);
            }
            let result = self.fresh_below_object(constraints);
            delayed.push(Delayed { result, subst, of });
            result
        };
        let returns = instantiate(returns, &mut constraints);
        constraints.push(Eq(result, returns));
        for (&arg, &param) in zip(&operands[1..], params) {
            let param = instantiate(param, &mut constraints);
            constraints.push(Sub(arg, param));
        }
        constraints.extend(within_bounds(program, type_args, &in_scope[own], subst));
        constraints.extend(within_bounds(program, subst.class, program[class].generics, subst));
        constraints.extend(self.as_written(type_args, written));
        Some(Alternative {
            declared_in: Some(class),
            constraints,
            delayed,
            type_args,
            is_recursive,
        })
    }

    /// `new C(ē)`
    fn type_new(
        &mut self,
        class: ClassId,
        args: &[Ty<'a>],
        written: TypeArgs<'a>,
    ) -> (Ty<'a>, Vec<Alternative<'a>>) {
        let (program, (instance, subst)) = (self.program, self.generic_instance(class));
        let fields = zip(args, program.fields(instance));
        let mut constraints: Vec<_> = fields.map(|(&arg, (_, field))| Sub(arg, field)).collect();
        constraints.extend(within_bounds(program, subst.class, program[class].generics, subst));
        constraints.extend(self.as_written(subst.class, written));
        (
            instance,
            vec![Alternative { constraints, type_args: subst.class, ..Alternative::default() }],
        )
    }

    /// `e ? e : e`, which is not in the paper, has any type above both branches.
    fn type_conditional(&mut self, operands: &[Ty<'a>]) -> (Ty<'a>, Vec<Alternative<'a>>) {
        let mut constraints = Vec::from_iter(
            self.program.native_type(fgj_types::Native::Bool).map(|b| Sub(operands[0], b)),
        );
        let result = self.fresh_below_object(&mut constraints);
        constraints.extend(operands[1..].iter().map(|&branch| Sub(branch, result)));
        (result, vec![Alternative { constraints, ..Alternative::default() }])
    }

    fn as_written(&self, args: &[Ty<'a>], written: TypeArgs<'a>) -> Vec<Constraint<'a>> {
        zip(args, written.unwrap_or_default()).map(|(&a, w)| Eq(a, self.in_delta(w.ty))).collect()
    }

    /// A type in the method at hand, with that method's type parameters as `Δ` numbers them.
    fn in_delta(&self, ty: Ty<'a>) -> Ty<'a> {
        let own = self.out.problem.assumptions.get(self.owner).map_or(0..0, |a| a.generics.clone());
        self.program
            .types
            .subst(ty, Subst { class: &[], method: &method_params(self.program, own) })
    }

    /// `Π(C.m)`
    fn look_up(&mut self, method: MethodId) -> Signature<'a> {
        if !self.program[method].written.is_full() {
            self.out.needs.extend(self.order.position[method]);
        }
        self.pi.signatures[method]
    }

    /// `C<ā>` and `[ā/X̄]`, for fresh `ā`.
    fn generic_instance(&mut self, class: ClassId) -> (Ty<'a>, Subst<'a, 'a>) {
        let args = self.fresh_list(self.program[class].generics.len());
        (self.program.types.class(class, args), Subst::class(args))
    }

    fn fresh(&mut self) -> Ty<'a> {
        self.out.problem.var_count += 1;
        self.program.types.var(self.out.problem.var_count - 1)
    }

    fn fresh_list(&mut self, count: usize) -> &'a [Ty<'a>] {
        self.program.types.arena().alloc_slice_fill_with(count, |_| self.fresh())
    }

    fn fresh_below_object(&mut self, constraints: &mut Vec<Constraint<'a>>) -> Ty<'a> {
        let var = self.fresh();
        constraints.push(Sub(var, self.program.types.object()));
        var
    }

    fn emit_simple(&mut self, span: Span, kind: SourceKind, constraints: Vec<Constraint<'a>>) {
        self.emit(span, kind, vec![Alternative { constraints, ..Alternative::default() }]);
    }

    fn emit(&mut self, span: Span, kind: SourceKind, alternatives: Vec<Alternative<'a>>) {
        self.size += alternatives.iter().map(|alt| alt.constraints.len()).sum::<usize>();
        let source = Source { span, kind, owner: self.owner };
        self.out.problem.constraints.push(OrConstraint { source, alternatives });
    }
}

/// `ā ⋖ [subst]N̄`
pub fn within_bounds<'a>(
    program: &Program<'a>,
    args: &[Ty<'a>],
    generics: &[TypeParam<'a>],
    subst: Subst<'_, 'a>,
) -> Vec<Constraint<'a>> {
    zip(args, generics).map(|(&arg, g)| Sub(arg, program.types.subst(g.bound, subst))).collect()
}

/// The method type parameters at these positions.
fn method_params<'a>(program: &Program<'a>, range: Range<usize>) -> Vec<Ty<'a>> {
    range.map(|index| program.types.param(Param::Method(index as u32))).collect()
}
