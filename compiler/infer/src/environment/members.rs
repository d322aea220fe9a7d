//! What a site can mean, when no type says so.

use fgj_syntax::Symbol;
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Program};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What `e.f` or `e.m(ē)` asks of its receiver, or a lambda of its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Selector {
    Field(Symbol),
    Method { name: Symbol, arity: u32 },
    Lambda { arity: u32 },
}

/// A declaration that answers a selector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Member {
    /// By its position among the class's own fields.
    Field(ClassId, u32),
    Method(MethodId),
    /// A class that a lambda can have.
    Functional(ClassId),
}

impl Selector {
    pub fn of(expr: &Expr) -> Option<Self> {
        match expr.kind {
            ExprKind::Field { name, .. } => Some(Self::Field(name.symbol)),
            ExprKind::Call { name, args, .. } => {
                Some(Self::Method { name: name.symbol, arity: args.len() as u32 })
            }
            ExprKind::Lambda { params, .. } => Some(Self::Lambda { arity: params.len() as u32 }),
            _ => None,
        }
    }

    pub fn of_method(program: &Program, method: MethodId) -> Self {
        let method = &program[method];
        Self::Method { name: method.name.symbol, arity: method.params.len() as u32 }
    }

    /// The member that `class` declares or inherits.
    pub fn find(self, program: &Program, class: ClassId) -> Option<Member> {
        let takes = |method: MethodId, arity| program[method].params.len() == arity as usize;
        match self {
            Self::Field(name) => {
                let (owner, position) = program.find_field(class, name)?;
                Some(Member::Field(owner, position as u32))
            }
            Self::Method { name, arity } => {
                let method = program.find_method(class, name)?;
                (takes(method, arity) && !program[method].is_static)
                    .then_some(Member::Method(method))
            }
            Self::Lambda { arity } => {
                takes(program[class].lambda_method?, arity).then_some(Member::Functional(class))
            }
        }
    }
}

impl Member {
    pub fn class(self, program: &Program) -> ClassId {
        match self {
            Self::Field(class, _) | Self::Functional(class) => class,
            Self::Method(method) => program[method].class,
        }
    }

    pub fn is_private(self, program: &Program) -> bool {
        match self {
            Self::Field(class, position) => program[class].fields[position as usize].is_private,
            Self::Method(method) => program[method].is_private,
            Self::Functional(_) => false,
        }
    }
}

/// The class of the receiver of a call in the code of `class`, if its form alone tells.
pub(crate) fn evident_class(program: &Program, class: ClassId, call: &Expr) -> Option<ClassId> {
    let ExprKind::Call { receiver, .. } = call.kind else { return None };
    let ty = match receiver.kind {
        ExprKind::This => return Some(class),
        ExprKind::New { class, .. } => return Some(class),
        ExprKind::Cast { target, .. } => target.ty,
        ExprKind::Literal { ty, .. } => ty,
        ExprKind::Field { receiver: Expr { kind: ExprKind::This, .. }, name } => {
            let (owner, position) = program.find_field(class, name.symbol)?;
            program[owner].fields[position].ty.ty
        }
        _ => return None,
    };
    Some(ty.as_class()?.0)
}

/// The *candidates* of each selector: its highest declarations, in the order of their classes.
#[derive(Default)]
pub(crate) struct Members {
    candidates: FxHashMap<Selector, SmallVec<[Member; 1]>>,
    /// The classes that a lambda can have, under each of their supertypes.
    functional: FxHashMap<ClassId, SmallVec<[ClassId; 1]>>,
}

impl Members {
    pub fn new(program: &Program) -> Self {
        let Self { mut candidates, mut functional } = Self::default();
        candidates.reserve(program.methods.iter().filter(|m| m.overrides.is_empty()).count());
        let mut add = |selector, member| candidates.entry(selector).or_default().push(member);
        for (id, class) in program.classes.iter_enumerated() {
            for (field, position) in class.fields.iter().zip(0..) {
                add(Selector::Field(field.name.symbol), Member::Field(id, position));
            }
            for &method in class.methods {
                if program[method].overrides.is_empty() && !program[method].is_static {
                    add(Selector::of_method(program, method), Member::Method(method));
                }
            }
            if let Some(method) = class.lambda_method {
                let arity = program[method].params.len() as u32;
                add(Selector::Lambda { arity }, Member::Functional(id));
                for above in program.all_ancestors(id) {
                    functional.entry(above).or_default().push(id);
                }
            }
        }
        Self { candidates, functional }
    }

    pub fn candidates(&self, selector: Selector) -> &[Member] {
        self.candidates.get(&selector).map_or(&[], |members| members)
    }

    pub fn functional_below(&self, class: ClassId) -> &[ClassId] {
        self.functional.get(&class).map_or(&[], |classes| classes)
    }

    /// The selectors that have more than one candidate.
    pub fn homonyms(&self) -> impl Iterator<Item = (Selector, &[Member])> {
        let all = self.candidates.iter().map(|(&selector, members)| (selector, &members[..]));
        all.filter(|(_, members)| members.len() > 1)
    }
}
