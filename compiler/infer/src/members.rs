//! The classes that a member name can come from, when the receiver's type does not say.

use fgj_syntax::Symbol;
use fgj_types::{ClassId, Expr, ExprKind, MethodId, Program};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What `e.f` or `e.m(ē)` asks of its receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Selector {
    Field(Symbol),
    Method { name: Symbol, arity: usize },
}

/// A declaration that answers a selector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Member {
    /// By its position among the class's own fields.
    Field(ClassId, u32),
    Method(MethodId),
}

impl Selector {
    pub fn of(expr: &Expr) -> Option<Self> {
        match expr.kind {
            ExprKind::Field { name, .. } => Some(Self::Field(name.symbol)),
            ExprKind::Call { name, args, .. } => {
                Some(Self::Method { name: name.symbol, arity: args.len() })
            }
            _ => None,
        }
    }

    pub fn of_method(program: &Program, method: MethodId) -> Self {
        Self::Method { name: program[method].name.symbol, arity: program[method].params.len() }
    }

    /// The member that `class` declares or inherits.
    pub fn find(self, program: &Program, class: ClassId) -> Option<Member> {
        match self {
            Self::Field(name) => {
                let (owner, position) = program.find_field(class, name)?;
                Some(Member::Field(owner, position as u32))
            }
            Self::Method { name, arity } => {
                let method = program.find_method(class, name)?;
                (program[method].params.len() == arity).then_some(Member::Method(method))
            }
        }
    }
}

impl Member {
    pub fn class(self, program: &Program) -> ClassId {
        match self {
            Self::Field(class, _) => class,
            Self::Method(method) => program[method].class,
        }
    }

    /// The highest declaration of this member.
    pub fn root(self, program: &Program) -> Self {
        match self {
            Self::Field(..) => self,
            Self::Method(method) => Self::Method(program.root_method(method)),
        }
    }
}

/// The highest declarations for each selector, in the order of the text.
#[derive(Default)]
pub(crate) struct Members(FxHashMap<Selector, SmallVec<[Member; 1]>>);

impl Members {
    pub fn new(program: &Program) -> Self {
        let mut members = Self::default();
        members.0.reserve(program.methods.len());
        let mut add = |selector, member| members.0.entry(selector).or_default().push(member);
        for (id, class) in program.classes.iter_enumerated() {
            for (field, position) in class.fields.iter().zip(0..) {
                add(Selector::Field(field.name.symbol), Member::Field(id, position));
            }
            for &method in class.methods.iter().filter(|&&m| program[m].overridden().is_none()) {
                add(Selector::of_method(program, method), Member::Method(method));
            }
        }
        members
    }

    pub fn candidates(&self, selector: Selector) -> &[Member] {
        self.0.get(&selector).map_or(&[], |members| members)
    }
}
