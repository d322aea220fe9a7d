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
//! So this follows its inference. Wherever it commits itself to another type than the completion
//! has, the call gets its type arguments, and the body is tried again.

use fgj_check::{Derivation, LambdaTyping, Member};
use fgj_types::{Expr, ExprId, ExprKind, MethodId, Program, Scope, Subst, Ty, TyKind, TypeParam};
use rustc_hash::FxHashSet;

use super::bounds::Bounds;

/// The work on one body, past which all of its type arguments are written.
const STEPS: usize = 500_000;

/// The call or `new` at which `javac` goes astray.
type Astray = ExprId;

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
    // `None` if the steps run out.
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
        let outcome = match signature {
            Some((_, signature)) => javac.whole(|javac| javac.check(body, signature.result)),
            None => javac.standalone(body).map(drop),
        };
        steps = javac.bounds.steps;
        (steps > 0).then_some(outcome)
    };
    let mut search = || {
        let mut written = Vec::new();
        while let Err(astray) = attempt(&written)? {
            written.push(astray);
        }
        // What is written further out may make an earlier one needless.
        for position in (0..written.len().saturating_sub(1)).rev() {
            let without = [&written[..position], &written[position + 1..]].concat();
            if attempt(&without)?.is_ok() {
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
}

impl<'a> Javac<'_, 'a> {
    /// Infers an expression that is no part of a larger one.
    fn whole<T>(
        &mut self,
        start: impl FnOnce(&mut Self) -> Result<T, Astray>,
    ) -> Result<T, Astray> {
        let outer = std::mem::take(&mut self.lambdas);
        let result = start(self)?;
        while let Some(next) = self.next_lambda() {
            self.lambda(next)?;
        }
        self.lambdas = outer;
        Ok(result)
    }

    /// An expression whose place asks for `target`.
    fn check(&mut self, expr: &'a Expr<'a>, target: Ty<'a>) -> Result<(), Astray> {
        if !self.bounds.step(1) {
            return Ok(());
        }
        match (expr.kind, self.derivation.lambdas.get(&expr.id)) {
            (ExprKind::Conditional { condition, then, otherwise }, _) => {
                self.standalone(condition)?;
                self.check(then, target)?;
                self.check(otherwise, target)?;
            }
            (ExprKind::Sequence { first, rest }, _) => {
                self.check(first, target)?;
                self.check(rest, target)?;
            }
            (ExprKind::Let { local, value, body }, _) => {
                let ty = match local.written {
                    Some(written) => {
                        self.whole(|javac| javac.check(value, written.ty)).map(|()| written.ty)?
                    }
                    None => self.standalone(value)?,
                };
                self.variables.push(ty);
                self.check(body, target)?;
                self.variables.pop();
            }
            (ExprKind::Throw { .. } | ExprKind::Skip | ExprKind::Abstract, _) => {
                self.standalone(expr)?;
            }
            (_, Some(&typing)) if typing.is_asked => self.wait(expr, typing, target),
            _ => {
                let ty = self.application(expr)?.map_or_else(|| self.standalone(expr), Ok)?;
                self.bounds.subtype(ty, target);
            }
        }
        Ok(())
    }

    /// The type of an expression whose place asks for none. It may be below that of the completion.
    fn standalone(&mut self, expr: &'a Expr<'a>) -> Result<Ty<'a>, Astray> {
        let ours = self.derivation.types[expr.id];
        if !self.bounds.step(1) {
            return Ok(ours);
        }
        if let Some(ty) = self.whole(|javac| javac.application(expr))? {
            let resolved = self.bounds.resolve(ty);
            let is_sure = !ty.has_vars() || self.bounds.is_below(resolved, ours);
            return if is_sure { Ok(resolved) } else { Err(expr.id) };
        }
        match (expr.kind, self.derivation.lambdas.get(&expr.id)) {
            (ExprKind::Var(position), _) => return Ok(self.variables[position as usize]),
            (ExprKind::Conditional { condition, then, otherwise }, _) => {
                self.standalone(condition)?;
                let branches = [self.standalone(then)?, self.standalone(otherwise)?];
                return Ok(self.bounds.least_above(&branches));
            }
            // It has a cast, or is the value of a local with its type.
            (_, Some(&typing)) => self.whole(|javac| {
                javac.wait(expr, typing, typing.ty);
                Ok(())
            })?,
            _ => expr.operands().try_for_each(|operand| self.standalone(operand).map(drop))?,
        }
        Ok(ours)
    }

    /// For a call or `new`, adds what its arguments say about its type arguments, and gives its type.
    fn application(&mut self, expr: &'a Expr<'a>) -> Result<Option<Ty<'a>>, Astray> {
        let (program, types) = (self.program, &self.program.types);
        let (args, params, result): (_, Vec<Ty>, _) =
            match (expr.kind, self.derivation.members[expr.id]) {
                (ExprKind::New { class, type_args, args, .. }, _) => {
                    let ours =
                        self.derivation.types[expr.id].as_class().map_or(&[][..], |(_, args)| args);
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
                    let mut class = &[][..];
                    if let ExprKind::Call { receiver, .. } = expr.kind {
                        self.standalone(receiver)?;
                        let receiver = self.bounds.erased(self.derivation.types[receiver.id]);
                        class =
                            program.args_at(receiver, program[method].class).unwrap_or_default();
                    }
                    let (signature, own) = (
                        self.derivation.signatures[method],
                        self.type_args(expr.id, type_args.is_some(), ours),
                    );
                    let subst = Subst { class, method: &own };
                    self.add_bounds(signature.generics, &own, subst);
                    let params = signature.params.iter().map(|&ty| types.subst(ty, subst));
                    (args, params.collect(), types.subst(signature.result, subst))
                }
                _ => return Ok(None),
            };
        args.iter().zip(params).try_for_each(|(arg, param)| self.check(arg, param))?;
        Ok(Some(result))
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

    fn wait(&mut self, lambda: &'a Expr<'a>, typing: LambdaTyping<'a>, target: Ty<'a>) {
        self.lambdas.push(Waiting { lambda, typing, target, variables: self.variables.clone() });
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

    fn lambda(&mut self, position: usize) -> Result<(), Astray> {
        while let Some(&variable) = self.inputs(position).first().filter(|_| self.bounds.step(1)) {
            let (call, ours) = self.origins[variable as usize];
            if self.bounds.resolve(self.program.types.var(variable)) != ours {
                return Err(call);
            }
        }
        // A variable may also have got its value on the way to another's.
        let (function, Waiting { lambda, typing, target, mut variables }) =
            (self.function(position), self.lambdas.remove(position));
        let (params, result) = function.unwrap_or((Vec::new(), typing.result));
        if params != typing.params
            && let Some(call) = self.origin_in(target)
        {
            return Err(call);
        }
        variables.extend(typing.params);
        let outer = std::mem::replace(&mut self.variables, variables);
        lambda.operands().try_for_each(|body| self.check(body, result))?;
        self.variables = outer;
        Ok(())
    }

    /// The call of the first inference variable that a type was made with.
    fn origin_in(&self, ty: Ty<'a>) -> Option<ExprId> {
        match ty.kind() {
            TyKind::Var(variable) => Some(self.origins[variable as usize].0),
            _ => ty
                .as_class()?
                .1
                .iter()
                .filter(|arg| arg.has_vars())
                .find_map(|&arg| self.origin_in(arg)),
        }
    }
}
