//! Which type arguments must be written for `javac`.
//!
//! `javac` infers one expression at a time, and commits itself in two places: it fixes the types of a
//! lambda's parameters before it reads the body, and the type of a receiver before it reads the call.
//!
//! ```java
//! new Nil<Animal>().prepend(cat)                // alone, `new Nil<>()` is a `Nil<Object>`
//! xs.<List<A>>fold(new Nil<>(), (x, r) -> ..)   // `r` would be a `Nil`
//! ```
//!
//! So this checks a body as `javac` does. That may *stray*: commit itself to another type than the
//! completion has, which often does no harm. If the check fails, the first call that strayed gets
//! its type arguments, and the body is tried again.

use fgj_check::{Derivation, LambdaTyping, Member};
use fgj_types::{ClassId, Expr, ExprId, ExprKind, MethodId, Program, Scope, Subst, Ty, TypeParam};
use rustc_hash::FxHashSet;

use super::bounds::Bounds;

/// The work on one body, past which all of its type arguments are written.
const STEPS: usize = 500_000;

pub(super) fn needed_type_arguments<'a>(
    program: &Program<'a>,
    derivation: &Derivation<'a>,
    method: Option<MethodId>,
) -> FxHashSet<ExprId> {
    let Some(body) = method.map(|method| program[method].body).or(program.main) else {
        return FxHashSet::default();
    };
    let signature = method.map(|method| (program[method].class, derivation.signatures[method]));
    let scope = signature.map_or(Scope::default(), |(class, s)| program.scope(class, s.generics));
    let mut steps = STEPS;
    // Gives the call to blame for a failure, or `None` if the steps run out.
    let mut attempt = |written: &[ExprId]| {
        let mut javac = Javac {
            program,
            derivation,
            written,
            bounds: Bounds::new(program, scope, steps),
            origins: Vec::new(),
            variables: signature.map_or(Vec::new(), |(_, signature)| signature.params.to_vec()),
            lambdas: Vec::new(),
        };
        let result = signature.map(|(_, signature)| signature.result);
        javac.whole(|javac| javac.check(body, result.unwrap_or(program.types.object())));
        let blamed = javac.bounds.is_false.then(|| javac.first_stray()).flatten();
        steps = javac.bounds.steps;
        (steps > 0).then_some(blamed)
    };
    let mut search = || {
        let mut written = Vec::new();
        while let Some(call) = attempt(&written)? {
            written.push(call);
        }
        // What is written further out may make an earlier one needless.
        for position in (0..written.len().saturating_sub(1)).rev() {
            let without = [&written[..position], &written[position + 1..]].concat();
            if attempt(&without)?.is_none() {
                written = without;
            }
        }
        Some(written)
    };
    let written = search().unwrap_or_else(|| {
        let mut all = Vec::new();
        body.walk(&mut |expr| all.push(expr.id));
        all
    });
    written.into_iter().collect()
}

struct Javac<'j, 'a> {
    program: &'j Program<'a>,
    derivation: &'j Derivation<'a>,
    /// The calls that get their type arguments.
    written: &'j [ExprId],
    bounds: Bounds<'j, 'a>,
    /// For each inference variable, its call and its value in the completion.
    origins: Vec<(ExprId, Ty<'a>)>,
    /// The types that `javac` gives to the variables in scope.
    variables: Vec<Ty<'a>>,
    /// The lambdas of the expression at hand whose bodies are still to be read.
    lambdas: Vec<Waiting<'a>>,
}

struct Waiting<'a> {
    lambda: &'a Expr<'a>,
    typing: LambdaTyping<'a>,
    target: Ty<'a>,
    variables: Vec<Ty<'a>>,
    /// The other branches of a conditional that it is a branch of.
    beside: Vec<&'a Expr<'a>>,
}

impl<'a> Javac<'_, 'a> {
    /// Infers an expression that is no part of a larger one.
    fn whole<T>(&mut self, start: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.lambdas);
        let result = start(self);
        while let Some(next) = self.next_lambda() {
            self.lambda(next);
        }
        self.lambdas = outer;
        result
    }

    /// An expression whose place asks for `target`.
    fn check(&mut self, expr: &'a Expr<'a>, target: Ty<'a>) {
        match (expr.kind, self.derivation.lambdas.get(&expr.id)) {
            _ if !self.bounds.step(1) => {}
            (ExprKind::Conditional { .. }, _) => self.conditional(expr, target),
            (ExprKind::Sequence { first, rest }, _) => {
                self.check(first, target);
                self.check(rest, target);
            }
            (ExprKind::Let { local, value, body }, _) => {
                let ty = match local.written {
                    Some(written) => {
                        self.whole(|javac| javac.check(value, written.ty));
                        written.ty
                    }
                    None => self.standalone(value),
                };
                self.variables.push(ty);
                self.check(body, target);
                self.variables.pop();
            }
            (ExprKind::Throw { .. } | ExprKind::Skip | ExprKind::Abstract, _) => {
                expr.operands().for_each(|message| self.operand(message));
            }
            (_, Some(&typing)) if typing.is_asked => {
                self.wait(expr, typing, target);
            }
            _ => {
                let ty = self.application(expr).unwrap_or_else(|| self.standalone(expr));
                self.bounds.subtype(ty, target);
            }
        }
    }

    /// If one branch is a lambda that has to wait, the others wait with it.
    fn conditional(&mut self, expr: &'a Expr<'a>, target: Ty<'a>) {
        let (mut pending, mut branches) = (vec![expr], Vec::new());
        while let Some(expr) = pending.pop() {
            match expr.kind {
                ExprKind::Conditional { condition, then, otherwise } => {
                    self.operand(condition);
                    pending.extend([otherwise, then]);
                }
                _ => branches.push(expr),
            }
        }
        let typing = |branch: &Expr| self.derivation.lambdas.get(&branch.id).filter(|t| t.is_asked);
        match branches.iter().enumerate().find_map(|(at, branch)| Some((at, *typing(branch)?))) {
            Some((at, typing)) => {
                let lambda = branches.remove(at);
                self.wait(lambda, typing, target).beside = branches;
            }
            None => branches.into_iter().for_each(|branch| self.check(branch, target)),
        }
    }

    /// Part of an operation, a test or a cast, which is sure to work only with the completion's type.
    fn operand(&mut self, expr: &'a Expr<'a>) {
        let ty = self.standalone(expr);
        self.bounds.subtype(ty, self.derivation.types[expr.id]);
    }

    /// The type of an expression whose place asks for none.
    fn standalone(&mut self, expr: &'a Expr<'a>) -> Ty<'a> {
        let (program, ours) = (self.program, self.derivation.types[expr.id]);
        if !self.bounds.step(1) {
            return ours;
        }
        if let Some(ty) = self.whole(|javac| javac.application(expr)) {
            return self.bounds.resolve(ty);
        }
        match (expr.kind, self.derivation.lambdas.get(&expr.id)) {
            (ExprKind::Var(position), _) => return self.variables[position as usize],
            (ExprKind::Field { receiver, .. }, _) => {
                let (class, position) = self.derivation.field(expr.id);
                let args = self.receiver(receiver, class);
                return program
                    .types
                    .subst(program[class].fields[position].ty.ty, Subst::class(args));
            }
            (ExprKind::Conditional { condition, then, otherwise }, _) => {
                self.operand(condition);
                let branches = [self.standalone(then), self.standalone(otherwise)];
                return self.bounds.least_above(&branches);
            }
            // It has a cast, or is the value of a local with its type.
            (_, Some(&typing)) => self.whole(|javac| {
                javac.wait(expr, typing, typing.ty);
            }),
            _ => expr.operands().for_each(|operand| self.operand(operand)),
        }
        ours
    }

    fn first_stray(&mut self) -> Option<ExprId> {
        self.origins.iter().zip(0..).find_map(|(&(call, ours), variable)| {
            let value = self.bounds.current(self.program.types.var(variable));
            (value != ours && !value.has_vars()).then_some(call)
        })
    }

    /// The type arguments that a receiver gives to the class of its member.
    fn receiver(&mut self, receiver: &'a Expr<'a>, class: ClassId) -> &'a [Ty<'a>] {
        let types = [self.standalone(receiver), self.derivation.types[receiver.id]];
        let [found, ours] = types.map(|ty| self.program.args_at(self.bounds.erased(ty), class));
        self.bounds.is_false |= found.is_none();
        found.or(ours).unwrap_or_default()
    }

    /// For a call or `new`, adds what its arguments say about its type arguments, and gives its type.
    fn application(&mut self, expr: &'a Expr<'a>) -> Option<Ty<'a>> {
        let (program, types) = (self.program, &self.program.types);
        let (args, params, result): (_, Vec<Ty>, _) =
            match (expr.kind, self.derivation.members[expr.id]) {
                (ExprKind::New { class, type_args, args, .. }, _) => {
                    let ours = self.derivation.types[expr.id].as_class()?.1;
                    let class_args = self.type_args(expr.id, type_args.is_some(), ours);
                    self.add_bounds(
                        program[class].generics,
                        &class_args,
                        Subst::class(&class_args),
                    );
                    let ty = types.class(class, &class_args);
                    (args, program.fields(ty).into_iter().map(|(_, ty)| ty).collect(), ty)
                }
                (
                    ExprKind::Call { type_args, args, .. }
                    | ExprKind::StaticCall { type_args, args, .. },
                    Some(Member::Method { method, type_args: ours }),
                ) => {
                    let class = match expr.kind {
                        ExprKind::Call { receiver, .. } => {
                            self.receiver(receiver, program[method].class)
                        }
                        _ => &[],
                    };
                    let signature = self.derivation.signatures[method];
                    let own = self.type_args(expr.id, type_args.is_some(), ours);
                    let subst = Subst { class, method: &own };
                    self.add_bounds(signature.generics, &own, subst);
                    let params = signature.params.iter().map(|&ty| types.subst(ty, subst));
                    (args, params.collect(), types.subst(signature.result, subst))
                }
                _ => return None,
            };
        args.iter().zip(params).for_each(|(arg, param)| self.check(arg, param));
        Some(result)
    }

    fn type_args(&mut self, call: ExprId, is_written: bool, ours: &[Ty<'a>]) -> Vec<Ty<'a>> {
        if is_written || self.written.contains(&call) {
            return ours.to_vec();
        }
        self.origins.extend(ours.iter().map(|&ty| (call, ty)));
        ours.iter().map(|_| self.bounds.fresh()).collect()
    }

    fn add_bounds(&mut self, generics: &[TypeParam<'a>], args: &[Ty<'a>], subst: Subst<'_, 'a>) {
        for (generic, &arg) in generics.iter().zip(args) {
            self.bounds.subtype(arg, self.program.types.subst(generic.bound, subst));
        }
    }

    fn wait(
        &mut self,
        lambda: &'a Expr<'a>,
        typing: LambdaTyping<'a>,
        target: Ty<'a>,
    ) -> &mut Waiting<'a> {
        let (variables, beside) = (self.variables.clone(), Vec::new());
        self.lambdas.push_mut(Waiting { lambda, typing, target, variables, beside })
    }

    /// The parameter types and the result of a lambda at its target, once that is a class type.
    fn function(&mut self, position: usize) -> Option<(Vec<Ty<'a>>, Ty<'a>)> {
        let Waiting { typing, target, .. } = self.lambdas[position];
        let args =
            self.program.args_at(self.bounds.current(target), self.program[typing.method].class)?;
        let signature = self.derivation.signatures[typing.method]
            .subst(&self.program.types, Subst::class(args));
        Some((signature.params.to_vec(), signature.result))
    }

    /// The variables that need a value before a lambda's body can be read.
    fn inputs(&mut self, position: usize) -> Vec<u32> {
        let Waiting { lambda, target, .. } = self.lambdas[position];
        let Some((params, _)) = self.function(position) else { return self.bounds.open(target) };
        let ExprKind::Lambda { params: binders, .. } = lambda.kind else { return Vec::new() };
        for (binder, &param) in binders.iter().zip(&params) {
            binder.written.into_iter().for_each(|written| self.bounds.equal(written.ty, param));
        }
        params.into_iter().flat_map(|param| self.bounds.open(param)).collect()
    }

    /// The first lambda that waits for no other's result, or else the first of all.
    fn next_lambda(&mut self) -> Option<usize> {
        let all = 0..self.lambdas.len();
        if all.is_empty() || !self.bounds.step(all.len()) {
            return None;
        }
        let is_ready = all.clone().find(|&position| self.inputs(position).is_empty());
        is_ready
            .or_else(|| {
                all.clone().find(|&position| {
                    let inputs = self.inputs(position);
                    let awaited = self.bounds.dependencies(inputs);
                    all.clone().filter(|&other| other != position).all(|other| {
                        let result =
                            self.function(other).map(|(_, result)| self.bounds.open(result));
                        result
                            .unwrap_or_default()
                            .iter()
                            .all(|variable| !awaited.contains(variable))
                    })
                })
            })
            .or(Some(0))
    }

    fn lambda(&mut self, position: usize) {
        let Waiting { lambda, typing, target, .. } = self.lambdas[position];
        if self.function(position).is_none() {
            self.bounds.resolve(target);
        }
        self.inputs(position);
        let class = |ty: Ty| ty.as_class().map(|(class, _)| class);
        self.bounds.is_false |= class(self.bounds.current(target)) != class(typing.ty);
        let (params, result) =
            self.function(position).unwrap_or((typing.params.to_vec(), typing.result));
        let Waiting { variables, beside, .. } = self.lambdas.remove(position);
        let params: Vec<_> = params.into_iter().map(|param| self.bounds.resolve(param)).collect();
        let outer = std::mem::replace(&mut self.variables, variables);
        beside.into_iter().for_each(|branch| self.check(branch, target));
        self.variables.extend(params);
        lambda.operands().for_each(|body| self.check(body, result));
        self.variables = outer;
    }
}
