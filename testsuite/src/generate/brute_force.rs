//! Inference by trying every signature, in the model, as an oracle for tiny programs.
//!
//! Within reach are the completions in which a method has at most one type parameter, types nest
//! once, and a call that may be recursive, going by names, passes on the caller's type parameters.
//! They have no intersection, and of the library only `Int` and `Bool`.

use std::cell::Cell;

use fgj_driver::Typed;
use fgj_types::{ExprKind, Native, Param, Ty, TyKind};

use super::all_types::Env;
use super::model::{
    BOOL, Class, ClassKind, Expr, Generic, INT, Kind, OBJECT, Program, Scope, Signature, Type,
    as_types, method_names,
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
    Typed { completion, derivation }: &Typed<'a>,
) -> bool {
    let is_known = |ty: Ty| match ty.kind() {
        TyKind::Class(class, _) if table[class].in_library => {
            matches!(table[class].native, Some(Native::Int | Native::Bool))
        }
        kind => !matches!(kind, TyKind::Intersection(_)),
    };
    let is_flat = |ty: Ty| {
        let args = ty.as_class().map_or(&[][..], |(_, args)| args);
        is_known(ty) && args.iter().all(|&arg| arg.size() == 1 && is_known(arg))
    };
    let letter = |name: &str| name.chars().next().unwrap_or_default();
    let has_flat_types = |expr: &fgj_types::Expr| {
        let is_chosen = matches!(
            expr.kind,
            ExprKind::Lambda { .. } | ExprKind::Conditional { .. } | ExprKind::Operation { .. }
        );
        completion.type_args[expr.id].iter().copied().all(is_flat)
            && (!is_chosen || is_flat(derivation.types[expr.id]))
            && (!matches!(expr.kind, ExprKind::Operation { .. })
                || expr.operands().all(|it| is_flat(derivation.types[it.id])))
    };
    let passes_on = |(method, signature): (&fgj_types::Method<'a>, &fgj_types::Signature)| {
        let caller = letter(&table.names[method.name.symbol]);
        let mut holds = signature.generics.len() <= 1 && signature.types().all(is_flat);
        method.body.walk(&mut |expr| {
            holds &= has_flat_types(expr);
            if let ExprKind::Call { name, .. } | ExprKind::StaticCall { name, .. } = expr.kind
                && reachable(program, letter(&table.names[name.symbol])).contains(&caller)
            {
                let own =
                    (0..signature.generics.len() as u32).map(|i| TyKind::Param(Param::Method(i)));
                holds &= completion.type_args[expr.id].iter().map(|ty| ty.kind()).eq(own);
            }
        });
        holds
    };
    let mut main_holds = true;
    table.main.inspect(|main| main.walk(&mut |expr| main_holds &= has_flat_types(expr)));
    let methods = table.methods.iter().zip(&completion.signatures);
    main_holds && methods.filter(|(method, _)| !table[method.class].in_library).all(passes_on)
}

/// The name itself, and every name that its methods call, directly or not.
pub(super) fn reachable(program: &Program, name: char) -> Vec<char> {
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
    let name = |expr: &Expr| match expr.kind {
        Kind::Call(name, _) | Kind::StaticCall(_, name, _) => Some(name),
        _ => None,
    };
    body.parts().into_iter().filter_map(name).collect()
}

struct Oracle {
    /// The signatures before the current place are those being tried.
    program: Program,
    /// Each method's class and position.
    places: Vec<(usize, usize)>,
    work: Cell<usize>,
}

impl Oracle {
    /// Whether the methods from this place on can be given signatures.
    fn assign(&mut self, place: usize) -> bool {
        let Some(&(c, m)) = self.places.get(place) else {
            let env = Env {
                program: &self.program,
                scope: &[],
                universe: &self.universe(&[]),
                this: OBJECT,
                signature: None,
                locals: Vec::new(),
            };
            self.work.set(self.work.get() + 1);
            return method_names().all(|name| self.is_inherited_well(name))
                && self.program.main.iter().all(|main| !self.types(main, &env).is_empty());
        };
        let class = self.program.classes[c].clone();
        let due: Vec<usize> =
            (0..=place).filter(|&other| self.last_needed(other) == place).collect();
        let is_recursive = self.needed_by(&class.methods[m].body).contains(&class.methods[m].name);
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

    /// Whether the methods of this name agree wherever they meet, and none needs an override that
    /// the program lacks.
    fn is_inherited_well(&self, name: char) -> bool {
        let program = &self.program;
        program.can_be_overridden(name)
            && program.classes.iter().all(|class| !program.must_override(class, name))
    }

    /// The names whose signatures matter to a body. A lambda may implement any method of an interface.
    fn needed_by(&self, body: &Expr) -> Vec<char> {
        let has_lambda = body.parts().iter().any(|part| matches!(part.kind, Kind::Lambda(_)));
        let implemented = self
            .program
            .methods()
            .filter(|(class, _)| has_lambda && class.kind == ClassKind::Interface);
        implemented.map(|(_, method)| method.name).chain(calls(body)).collect()
    }

    /// The last place whose signature matters to the body at `place`.
    fn last_needed(&self, place: usize) -> usize {
        let method = |place: usize| {
            &self.program.classes[self.places[place].0].methods[self.places[place].1]
        };
        let called = self.needed_by(&method(place).body);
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
        let scope = |generics: &[Generic]| [class.outer(class.methods[m].form), generics].concat();
        let generic = |bound| vec![Generic { name: 'T', bound }];
        let bounds = self
            .flat_types(&scope(&generic(OBJECT)))
            .into_iter()
            .filter(|ty| !ty.is_param() && !ty.is_native());
        let lists = bounds
            .map(generic)
            .filter(|list| self.program.is_well_formed(&list[0].bound, &scope(list)));
        let mut heads = Vec::new();
        for generics in [Vec::new()].into_iter().chain(lists) {
            let universe = self.universe(&scope(&generics));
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
        let library = if self.program.is_java { vec![OBJECT, INT, BOOL] } else { vec![OBJECT] };
        let atoms =
            [library, as_types(scope), plain.into_iter().map(Class::this).collect()].concat();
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
        let scope = [class.outer(method.form), &method.signature.generics].concat();
        let signature = Some((method.name, &method.signature));
        self.types(
            &method.body,
            &Env {
                program: &self.program,
                scope: &scope,
                universe: &self.universe(&scope),
                this: class.this(),
                signature,
                locals: Vec::new(),
            },
        )
    }

    /// Every type that some choice of type arguments gives a body.
    fn types(&self, body: &Expr, env: &Env) -> Vec<Type> {
        self.work.set(self.work.get() + 1);
        env.types(body)
    }
}

pub(super) fn tuples(items: &[Type], length: usize) -> Vec<Vec<Type>> {
    (0..length).fold(vec![Vec::new()], |tuples, _| {
        let extended = tuples.iter().flat_map(|tuple| {
            items.iter().map(move |item| [&tuple[..], std::slice::from_ref(item)].concat())
        });
        extended.collect()
    })
}
