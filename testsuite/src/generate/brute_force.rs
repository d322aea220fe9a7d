//! Inference by trying every signature, in the model, as an oracle for tiny programs.
//!
//! Within reach are the completions in which a method has at most one type parameter, types nest
//! once, and a call that may be recursive, going by names, passes on the caller's type parameters.

use std::cell::Cell;

use fgj_types::{Completion, ExprKind, Param, Ty, TyKind};

use super::model::{
    Class, Expr, Generic, Kind, OBJECT, Program, Scope, Signature, Type, as_types, substitution,
};

/// How many bodies a search may type.
const MAX_WORK: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Found,
    NotFound,
    GaveUp,
}

/// Whether the stripped program has a completion within reach.
pub fn brute_force(program: &Program) -> Search {
    let places = program.classes.iter().enumerate();
    let places = places.flat_map(|(c, class)| (0..class.methods.len()).map(move |m| (c, m)));
    let mut places: Vec<_> = places.collect();
    // Callees and overridden methods first, so that a wrong signature shows early.
    places.sort_by_key(|&(c, m)| (reachable(program, program.classes[c].methods[m].name).len(), c));
    let names_own_parameter = program.methods().any(|(_, method)| {
        let is_named = |e: &&Expr| matches!(&e.kind, Kind::Cast(ty) if ty.mentions(&method.signature.generics));
        method.body.parts().iter().any(is_named)
    });
    let mut oracle = Oracle { program: program.clone(), places, work: Cell::new(0) };
    match !names_own_parameter && oracle.assign(0) {
        true => Search::Found,
        false if names_own_parameter || oracle.work.get() > MAX_WORK => Search::GaveUp,
        false => Search::NotFound,
    }
}

/// Whether the search would come to this completion, where `table` is the stripped `program`.
pub fn is_within_reach<'a>(
    program: &Program,
    table: &fgj_types::Program<'a>,
    completion: &Completion<'a>,
) -> bool {
    let is_flat =
        |ty: Ty| ty.as_class().is_none_or(|(_, args)| args.iter().all(|arg| arg.size() == 1));
    let letter = |name: &str| name.chars().next().unwrap_or_default();
    let passes_on = |(method, signature): (&fgj_types::Method<'a>, &fgj_types::Signature)| {
        let (caller, mut holds) = (letter(&table.names[method.name.symbol]), true);
        method.body.walk(&mut |expr| {
            if let ExprKind::Call { name, .. } = expr.kind
                && reachable(program, letter(&table.names[name.symbol])).contains(&caller)
            {
                let own =
                    (0..signature.generics.len() as u32).map(|i| TyKind::Param(Param::Method(i)));
                holds &= completion.type_args[expr.id].iter().map(|ty| ty.kind()).eq(own);
            }
        });
        holds
    };
    completion.signatures.iter().all(|s| s.generics.len() <= 1 && s.types().all(is_flat))
        && completion.type_args.iter().all(|args| args.iter().copied().all(is_flat))
        && table.methods.iter().zip(&completion.signatures).all(passes_on)
}

/// The name itself, and every name that its methods call, directly or not.
fn reachable(program: &Program, name: char) -> Vec<char> {
    let mut names = vec![name];
    let mut next = 0;
    while let Some(&name) = names.get(next) {
        for (_, method) in program.methods().filter(|(_, method)| method.name == name) {
            for called in calls(&method.body) {
                names.extend((!names.contains(&called)).then_some(called));
            }
        }
        next += 1;
    }
    names
}

fn calls(body: &Expr) -> Vec<char> {
    let name = |expr: &Expr| if let Kind::Call(name, _) = expr.kind { Some(name) } else { None };
    body.parts().into_iter().filter_map(name).collect()
}

struct Oracle {
    /// The signatures before the current place are those being tried.
    program: Program,
    /// Each method's class and position.
    places: Vec<(usize, usize)>,
    work: Cell<usize>,
}

/// What a body is typed under.
struct Env<'e> {
    scope: &'e Scope,
    universe: &'e [Type],
    this: Type,
    signature: Option<(char, &'e Signature)>,
}

impl Oracle {
    /// Whether the methods from this place on can be given signatures.
    fn assign(&mut self, place: usize) -> bool {
        let Some(&(c, m)) = self.places.get(place) else {
            let env =
                Env { scope: &[], universe: &self.universe(&[]), this: OBJECT, signature: None };
            return self.program.main.iter().all(|main| !self.types(main, &env).is_empty());
        };
        let class = self.program.classes[c].clone();
        let due: Vec<usize> =
            (0..=place).filter(|&other| self.last_needed(other) == place).collect();
        let is_recursive = calls(&class.methods[m].body).contains(&class.methods[m].name);
        for (head, universe) in self.heads(&class, m) {
            let scope = class.scope(&head.generics);
            self.program.classes[c].methods[m].signature = head.clone();
            // Where the body's types don't depend on its result, they are worked out once.
            let bodies = (due.contains(&place) && !is_recursive).then(|| self.body_types(place));
            let inherited =
                self.program.inherited(&class, class.methods[m].name).map(|(_, s)| s.result);
            for result in universe {
                let is_below = |sub: &Type, sup: &Type| self.program.is_subtype(sub, sup, &scope);
                if inherited.as_ref().is_some_and(|inherited| !is_below(&result, inherited))
                    || bodies
                        .as_ref()
                        .is_some_and(|types| !types.iter().any(|ty| is_below(ty, &result)))
                {
                    continue;
                }
                self.program.classes[c].methods[m].signature.result = result;
                let mut unchecked = due.iter().filter(|&&other| other != place || bodies.is_none());
                if unchecked.all(|&other| self.is_well_typed(other)) && self.assign(place + 1) {
                    return true;
                }
                if self.work.get() > MAX_WORK {
                    return false;
                }
            }
        }
        false
    }

    /// The last place whose signature matters to the body at `place`.
    fn last_needed(&self, place: usize) -> usize {
        let method = |place: usize| {
            &self.program.classes[self.places[place].0].methods[self.places[place].1]
        };
        let called = calls(&method(place).body);
        (place..self.places.len())
            .rfind(|&other| called.contains(&method(other).name))
            .unwrap_or(place)
    }

    /// Every choice of type parameters and parameter types, with the types in its scope.
    fn heads(&self, class: &Class, m: usize) -> Vec<(Signature, Vec<Type>)> {
        if let Some((_, inherited)) = self.program.inherited(class, class.methods[m].name) {
            let universe = self.universe(&class.scope(&inherited.generics));
            return vec![(inherited, universe)];
        }
        let generic = |bound| vec![Generic { name: 'T', bound }];
        let bounds =
            self.flat_types(&class.scope(&generic(OBJECT))).into_iter().filter(|ty| !ty.is_param());
        let lists = bounds
            .map(generic)
            .filter(|list| self.program.is_well_formed(&list[0].bound, &class.scope(list)));
        let mut heads = Vec::new();
        for generics in [Vec::new()].into_iter().chain(lists) {
            let universe = self.universe(&class.scope(&generics));
            for params in tuples(&universe, class.methods[m].signature.params.len()) {
                heads.push((
                    Signature { generics: generics.clone(), params, result: OBJECT },
                    universe.clone(),
                ));
            }
        }
        heads
    }

    fn flat_types(&self, scope: &Scope) -> Vec<Type> {
        let (plain, generic): (Vec<_>, Vec<_>) =
            self.program.classes.iter().partition(|c| c.generics.is_empty());
        let atoms =
            [vec![OBJECT], as_types(scope), plain.into_iter().map(Class::this).collect()].concat();
        let applied = generic.into_iter().flat_map(|class| {
            tuples(&atoms, class.generics.len())
                .into_iter()
                .map(|args| Type { name: class.name, args })
        });
        atoms.iter().cloned().chain(applied).collect()
    }

    fn universe(&self, scope: &Scope) -> Vec<Type> {
        self.flat_types(scope)
            .into_iter()
            .filter(|ty| self.program.is_well_formed(ty, scope))
            .collect()
    }

    fn is_well_typed(&self, place: usize) -> bool {
        let (c, m) = self.places[place];
        let (class, signature) =
            (&self.program.classes[c], &self.program.classes[c].methods[m].signature);
        let scope = class.scope(&signature.generics);
        self.body_types(place)
            .iter()
            .any(|ty| self.program.is_subtype(ty, &signature.result, &scope))
    }

    fn body_types(&self, place: usize) -> Vec<Type> {
        let (c, m) = self.places[place];
        let (class, method) = (&self.program.classes[c], &self.program.classes[c].methods[m]);
        let scope = class.scope(&method.signature.generics);
        let signature = Some((method.name, &method.signature));
        self.types(
            &method.body,
            &Env { scope: &scope, universe: &self.universe(&scope), this: class.this(), signature },
        )
    }

    /// Every type that some choice of type arguments gives a body.
    fn types(&self, body: &Expr, env: &Env) -> Vec<Type> {
        self.work.set(self.work.get() + 1);
        self.types_of_part(body, env)
    }

    fn types_of_part(&self, expr: &Expr, env: &Env) -> Vec<Type> {
        let (program, scope) = (&self.program, env.scope);
        let operands: Vec<Vec<Type>> =
            expr.operands.iter().map(|e| self.types_of_part(e, env)).collect();
        let fit = |args: &[Vec<Type>], params: &[Type]| {
            let fits = |(arg, param): (&Vec<Type>, _)| {
                arg.iter().any(|ty| program.is_subtype(ty, param, scope))
            };
            args.len() == params.len() && args.iter().zip(params).all(fits)
        };
        let mut types = Vec::new();
        match &expr.kind {
            Kind::This => types.push(env.this.clone()),
            Kind::Var(index) => types.extend(env.signature.map(|(_, s)| s.params[*index].clone())),
            Kind::Cast(ty) => types.extend(operands[0].first().map(|_| ty.clone())),
            Kind::Field(name) => {
                let fields =
                    operands[0].iter().flat_map(|receiver| program.fields(receiver, scope));
                types.extend(fields.filter(|(field, _)| field == name).map(|(_, ty)| ty));
            }
            Kind::New(Type { name, .. }) => {
                for args in tuples(
                    env.universe,
                    program.class(*name).map_or(0, |class| class.generics.len()),
                ) {
                    let ty = Type { name: *name, args };
                    let fields: Vec<Type> =
                        program.fields(&ty, scope).into_iter().map(|(_, ty)| ty).collect();
                    types.extend(
                        (fit(&operands, &fields) && program.is_well_formed(&ty, scope))
                            .then_some(ty),
                    );
                }
            }
            Kind::Call(name, _) => {
                let own =
                    env.signature.filter(|(caller, _)| reachable(program, *name).contains(caller));
                for (method, outer) in
                    operands[0].iter().filter_map(|ty| program.method(ty, *name, scope))
                {
                    let generics = &method.signature.generics;
                    let choices = own.map_or_else(
                        || tuples(env.universe, generics.len()),
                        |(_, s)| vec![as_types(&s.generics)],
                    );
                    for args in choices.into_iter().filter(|args| args.len() == generics.len()) {
                        let instance = method
                            .signature
                            .subst(&[outer.clone(), substitution(generics, &args)].concat());
                        if fit(&operands[1..], &instance.params)
                            && program.are_within_bounds(&args, generics, &outer, scope)
                        {
                            types.push(instance.result);
                        }
                    }
                }
            }
        }
        types.sort();
        types.dedup();
        types
    }
}

fn tuples(items: &[Type], length: usize) -> Vec<Vec<Type>> {
    (0..length).fold(vec![Vec::new()], |tuples, _| {
        let extended = tuples.iter().flat_map(|tuple| {
            items.iter().map(move |item| [&tuple[..], std::slice::from_ref(item)].concat())
        });
        extended.collect()
    })
}
