//! Rule 2: an abstract method can be implemented.
//!
//! Nothing constrains `Rule<A, B>.fire(a)`, so its most general type is `<T> (Object) -> T`, which
//! no subclass could implement. It uses its class's type parameters instead: the last for its
//! result, and the others in order for its parameters.

use fgj_types::{ExprKind, Param, Ty, TyKind};

use super::{Chooser, Finding};
use crate::environment::{Unit, is_silent};
use crate::reason::Reason;
use crate::theory::{Alternative, Alternatives, ImageId, ScopeId, Var};

impl<'a> Chooser<'_, '_, 'a> {
    /// Whether a scope is that of a highest declaration which is abstract, or which only throws and
    /// is overridden.
    pub fn is_abstract_root(&self, id: ScopeId) -> bool {
        let (program, scope) = (self.theory.program, self.theory.scope(id));
        scope.method.is_some_and(|method| {
            program[method].overrides.is_empty()
                && is_silent(program, Unit::Method(method))
                && (program[method].is_abstract() || scope.is_overridden)
        })
    }

    fn class_parameters(&self, var: Var, params: impl Iterator<Item = Param>) -> Alternatives<'a> {
        let (ty, types) = (self.theory.store().ty(var), &self.theory.program.types);
        let fitting = params.filter(|&param| self.theory.may_be_parameter(var, param));
        fitting.map(|param| Alternative::Equal(ty, types.param(param))).collect()
    }

    fn unused_class_parameters(&self, var: Var) -> impl DoubleEndedIterator<Item = Param> {
        let scope = self.theory.scope_of(var);
        self.theory.class_params(scope).filter(move |&p| !self.theory.is_in_signature(scope, p))
    }

    /// The parameters of the source's class that an override turns into a type that `fits`.
    fn filled_in(
        &self,
        source: Var,
        image: ImageId,
        fits: impl Fn(Ty<'a>) -> bool,
    ) -> Alternatives<'a> {
        let params = self.theory.class_params(self.theory.scope_of(source));
        let mut values = self.class_parameters(source, params);
        let value = |value| self.theory.value_in_image(image, value);
        values.retain(|&mut own| value(own).is_some_and(|ty| fits(self.theory.store().peek(ty))));
        self.sort_parameters(source, &mut values);
        values
    }

    /// Whether a type lies above the types that are below a variable, going by their classes.
    fn is_above(&self, ty: Ty<'a>, var: Var) -> bool {
        let (store, program) = (self.theory.store(), self.theory.program);
        match (store[var].floor, ty.as_class()) {
            (Some(floor), class) => {
                class.is_some_and(|(class, _)| floor.value.is_below(program, class))
            }
            (None, _) => store.lower_parameter(var).is_some_and(|param| param.value == ty),
        }
    }

    /// Where only overrides say what a type is, it means a parameter of the class that they fill
    /// in: `R` for `Visitor<R>`, though the one visitor so far returns a `Zero`.
    pub fn inherited_parameters(&self, var: Var) -> Alternatives<'a> {
        let store = self.theory.store();
        let is_free = |&(_, source): &_| self.prefers() && !store.has_lower_bounds(source);
        let inherited = self.theory.sources_of(var).next().filter(is_free);
        inherited.map_or_else(Alternatives::new, |(image, source)| {
            self.filled_in(source, image, |ty| self.is_above(ty, var))
        })
    }

    /// Whether a type has what an open site asks of the variable.
    fn serves(&self, ty: Ty<'a>, var: Var) -> bool {
        let (program, class) = (self.theory.program, ty.as_class().map(|(class, _)| class));
        self.theory.open_sites_of(var).any(|site| {
            class.is_some_and(|class| match self.theory.site_expr(site).kind {
                ExprKind::Operation { .. } => program[class].native.is_some(),
                _ => self.theory.selector(site).and_then(|s| s.find(program, class)).is_some(),
            })
        })
    }
}

/// Before any site is decided: in `Length extends Function<String, Int>`, the `s` of `s.length()`
/// is the `String`, however near another `length` is.
pub(super) fn as_overrides_fill_in<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    ty: Ty<'a>,
) -> Option<Finding<'a>> {
    let store = chooser.theory.store();
    let source = store.unbound(ty).filter(|&source| !store.has_lower_bounds(source))?;
    let is_result = chooser.is_result(source);
    let wishes = chooser.theory.implementations(source).into_iter().find_map(|(image, own)| {
        let own = store.unbound(own)?;
        let fits = |ty| if is_result { chooser.is_above(ty, own) } else { chooser.serves(ty, own) };
        Some(chooser.filled_in(source, image, fits)).filter(|wishes| !wishes.is_empty())
    })?;
    chooser.wish(wishes)
}

/// Once the overrides have put their types in, the class's parameters that are still unused go to
/// the result and the parameters that are still open.
pub(super) fn unused_class_parameter<'a>(
    chooser: &mut Chooser<'_, '_, 'a>,
    ty: Ty<'a>,
) -> Option<Finding<'a>> {
    let (theory, store) = (&*chooser.theory, chooser.theory.store());
    let var = store.unbound(ty)?;
    let (id, mut unused) = (theory.scope_of(var), chooser.unused_class_parameters(var));
    let (scope, last) = (theory.scope(id), theory.class_params(id).next_back());
    let param = if chooser.is_result(var) {
        // In `accept(visitor)` the result may yet turn out to be the visitor's.
        let is_open = |&param: &Ty<'a>| {
            store.inside(param).is_some_and(|ty| !theory.variables([ty].into_iter()).is_empty())
        };
        unused.next_back().filter(|&param| Some(param) == last && !scope.params.iter().any(is_open))
    } else {
        let reserved = last.filter(|_| store.unbound(scope.result).is_some());
        // Both of `compare(a, b)` are a `T`.
        let earlier = scope.params.iter().take_while(|&&param| param != ty);
        let repeated = earlier.filter_map(|&param| match store.peek(param).kind() {
            TyKind::Param(param @ Param::Class(_)) => Some(param),
            _ => None,
        });
        let is_free = store[var].upper.is_none() && store.above(var).next().is_none();
        unused.find(|&param| Some(param) != reserved).or(repeated.last().filter(|_| is_free))
    };
    chooser.wish(chooser.class_parameters(var, param.into_iter()))
}

/// A type parameter of its own that only the result mentions. It gives way to one of the class, to
/// the class that callers need, or at the top of the result to `Object`.
pub(super) fn free_result<'a>(chooser: &mut Chooser<'_, '_, 'a>, var: Var) -> Option<Finding<'a>> {
    let id = chooser.theory.scope_of(var);
    if !chooser.prefers() || !chooser.is_abstract_root(id) {
        return None;
    }
    let (theory, scope) = (&*chooser.theory, chooser.theory.scope(id));
    let mentions = |types: &[Ty<'a>]| theory.variables(types.iter().copied()).contains(&var);
    if mentions(scope.params) || !mentions(&[scope.result]) {
        return None;
    }
    let is_result = chooser.is_result(var);
    let last = theory.class_params(id).next_back().filter(|_| is_result);
    let mut wishes =
        chooser.class_parameters(var, chooser.unused_class_parameters(var).rev().chain(last));
    let why = &mut Reason::Given;
    match chooser.theory.class_demanded_in_uses(var, why) {
        Some(_) => wishes.extend(chooser.theory.class_values(var, why)),
        None => wishes.extend(chooser.theory.greatest(var).filter(|_| is_result)),
    }
    chooser.wish(wishes)
}
