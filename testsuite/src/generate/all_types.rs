//! Every type that some choice of type arguments and of lambdas' types gives an expression.

use super::brute_force::{reachable, tuples};
use super::model::{
    BOOL, Expr, Kind, Method, Program, Scope, Signature, Subst, Type, as_types, substitution,
};

/// What a body is typed under.
#[derive(Clone)]
pub struct Env<'e> {
    pub program: &'e Program,
    pub scope: &'e Scope,
    /// The types to choose from.
    pub universe: &'e [Type],
    pub this: Type,
    /// The name and signature of the method, unless this is the main expression.
    pub signature: Option<(char, &'e Signature)>,
    /// The locals and lambda parameters in scope, by their numbers.
    pub locals: Vec<(usize, Type)>,
}

impl Env<'_> {
    pub fn types(&self, expr: &Expr) -> Vec<Type> {
        let mut types = match &expr.kind {
            Kind::Let(var, _) => {
                let rest = |ty| self.with(*var, &[ty]).types(&expr.operands[1]);
                self.types(&expr.operands[0]).into_iter().flat_map(rest).collect()
            }
            Kind::Lambda(lambda) => self.chosen(|ty| {
                self.program.lambda_method(ty, self.scope).is_some_and(|(_, method)| {
                    let body =
                        || self.with(lambda.first_var, &method.params).types(&expr.operands[0]);
                    method.params.len() == lambda.params.len()
                        && self.is_below(&body(), &method.result)
                })
            }),
            // As in Java, the cast is the lambda's target.
            Kind::Cast(ty) if matches!(expr.operands[0].kind, Kind::Lambda(_)) => {
                let fits = self.is_below(&self.types(&expr.operands[0]), ty);
                Vec::from_iter(fits.then(|| ty.clone()))
            }
            kind => {
                self.combined(kind, &Vec::from_iter(expr.operands.iter().map(|e| self.types(e))))
            }
        };
        types.sort();
        types.dedup();
        types
    }

    /// For a form that declares no variable, given the types of each operand.
    fn combined(&self, kind: &Kind, operands: &[Vec<Type>]) -> Vec<Type> {
        let (program, scope) = (self.program, self.scope);
        let only_if = |holds: bool, ty: &Type| Vec::from_iter(holds.then(|| ty.clone()));
        match kind {
            Kind::This => vec![self.this.clone()],
            Kind::Var(index) => {
                let local = self.locals.iter().find(|(var, _)| var == index).map(|(_, ty)| ty);
                Vec::from_iter(local.or_else(|| self.signature?.1.params.get(*index)).cloned())
            }
            Kind::Literal(ty, _) => vec![ty.clone()],
            Kind::Cast(ty) => only_if(!operands[0].is_empty(), ty),
            Kind::InstanceOf(_) => only_if(!operands[0].is_empty(), &BOOL),
            Kind::Operation(operation) => {
                only_if(self.fit(operands, &operation.params()), &operation.result)
            }
            Kind::Throw => self.universe.to_vec(),
            Kind::If | Kind::Conditional => {
                self.chosen(|ty| self.fit(operands, &[BOOL, ty.clone(), ty.clone()]))
            }
            Kind::Field(name) => {
                let fields =
                    operands[0].iter().flat_map(|receiver| program.fields(receiver, scope));
                fields.filter(|(field, _)| field == name).map(|(_, ty)| ty).collect()
            }
            Kind::New(Type { name, .. }) => self.chosen(|ty| {
                let fields =
                    || Vec::from_iter(program.fields(ty, scope).into_iter().map(|(_, ty)| ty));
                ty.name == *name && self.fit(operands, &fields())
            }),
            Kind::Call(name, _) => {
                let methods = operands[0].iter().filter_map(|ty| program.method(ty, *name, scope));
                methods
                    .flat_map(|(method, outer)| self.results(method, &outer, &operands[1..]))
                    .collect()
            }
            Kind::StaticCall(_, name, _) => {
                let methods = program.methods().filter(|(_, method)| method.name == *name);
                methods
                    .flat_map(|(_, method)| self.results(method, &Subst::new(), operands))
                    .collect()
            }
            Kind::Let(..) | Kind::Lambda(_) => unreachable!("they declare variables"),
        }
    }

    /// Of a call, where `outer` has the arguments of the method's class.
    fn results(&self, method: &Method, outer: &Subst, args: &[Vec<Type>]) -> Vec<Type> {
        let generics = &method.signature.generics;
        let is_recursive =
            |&(caller, _): &(char, _)| reachable(self.program, method.name).contains(&caller);
        let choices = match self.signature.filter(is_recursive) {
            Some((_, own)) => vec![as_types(&own.generics)],
            None => tuples(self.universe, generics.len()),
        };
        let result = |type_args: Vec<Type>| {
            let instance = method
                .signature
                .subst(&[outer.clone(), substitution(generics, &type_args)].concat());
            let fits = type_args.len() == generics.len()
                && self.fit(args, &instance.params)
                && self.program.are_within_bounds(&type_args, generics, outer, self.scope);
            fits.then_some(instance.result)
        };
        choices.into_iter().filter_map(result).collect()
    }

    fn chosen(&self, fits: impl Fn(&Type) -> bool) -> Vec<Type> {
        self.universe.iter().filter(|ty| fits(ty)).cloned().collect()
    }

    fn fit(&self, args: &[Vec<Type>], params: &[Type]) -> bool {
        args.len() == params.len()
            && args.iter().zip(params).all(|(arg, param)| self.is_below(arg, param))
    }

    fn is_below(&self, types: &[Type], wanted: &Type) -> bool {
        types.iter().any(|ty| self.program.is_subtype(ty, wanted, self.scope))
    }

    fn with(&self, first_var: usize, types: &[Type]) -> Self {
        let locals = (first_var..).zip(types.iter().cloned()).chain(self.locals.iter().cloned());
        Self { locals: locals.collect(), ..self.clone() }
    }
}
