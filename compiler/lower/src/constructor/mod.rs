//! Constructors. The core has only the canonical one, which stores one argument in each field.
//!
//! Any other is a list of *steps*. Each computes one value, for `super`, a field or a local, from
//! the parameters and the steps before it. A step becomes a static method, so that its expression
//! stands in the program once however many subclasses there are. One more static method, the
//! *factory*, runs the steps of the class and its superclasses, and is what `new` calls:
//!
//! ```text
//! Square(int side) { super("square"); this.area = side * side; }
//!
//! static String Square$1(Int side) { return "square"; }
//! static Int Square$2(Int side, String name$1) { return side * side; }
//! static Square Square(Int side) {
//!   var v$1 = Square.Square$1(side);
//!   var v$2 = Square.Square$2(side, v$1);
//!   return new Square(v$1, v$2);
//! }
//! ```

mod methods;
mod read;

pub use methods::in_static_scope;

use fgj_syntax::{Ident, Symbol, ast};
use fgj_types::{Binder, ClassId, MethodId, Program, Subst, Ty, Written};
use rustc_hash::FxHashMap;

/// The constructors that are not canonical. Their types are in the scope of their class.
#[derive(Default)]
pub struct Constructors<'a>(FxHashMap<ClassId, Constructor<'a>>);

/// Its *variables* are its parameters and then the results of its steps.
pub struct Constructor<'a> {
    /// That of the class, if no constructor is written.
    name: Ident,
    params: Vec<Binder<'a>>,
    steps: Vec<Step<'a>>,
    /// How many steps come before the call of `super`.
    steps_for_super: usize,
    /// The variable for each argument of `super`.
    super_args: Vec<u32>,
    /// The variable for each of the class's own fields.
    fields: Vec<u32>,
    /// The same with their names, in the order in which they are assigned.
    assigned: Vec<(Symbol, u32)>,
    /// The method for the first step. The other steps follow, and then the factory.
    pub first_method: MethodId,
    has_factory: bool,
}

struct Step<'a> {
    result: Binder<'a>,
    /// An expression, or a *check*: a statement that may throw, and whose result is never used.
    syntax: &'a ast::Expr<'a>,
    /// How many fields are assigned before it, in the order of [`Constructor::assigned`].
    fields_before: usize,
}

/// The static method that a part of a constructor becomes, but for its body.
pub struct Synthetic<'a> {
    pub name: Ident,
    pub params: Vec<Binder<'a>>,
    pub result: Written<'a>,
}

impl<'a> Constructors<'a> {
    pub fn get(&self, class: ClassId) -> Option<&Constructor<'a>> {
        self.0.get(&class)
    }

    pub fn get_mut(&mut self, class: ClassId) -> Option<&mut Constructor<'a>> {
        self.0.get_mut(&class)
    }

    /// The names and types of what `new` takes for a class type.
    pub fn params(&self, program: &Program<'a>, ty: Ty<'a>) -> Vec<(Ident, Ty<'a>)> {
        let Some((general, args)) = ty.as_class().and_then(|(c, args)| Some((self.get(c)?, args)))
        else {
            return program.fields(ty).into_iter().map(|(field, ty)| (field.name, ty)).collect();
        };
        let typed = |param: &Binder<'a>| {
            let ty = param.written.map_or(program.types.error(), |written| written.ty);
            (param.name, program.types.subst(ty, Subst::class(args)))
        };
        general.params.iter().map(typed).collect()
    }
}

impl Constructor<'_> {
    pub fn arity(&self) -> usize {
        self.params.len()
    }

    /// An abstract class has none.
    pub fn factory(&self) -> Option<MethodId> {
        self.has_factory.then(|| self.first_method + self.steps.len())
    }
}
