//! What the solver knows of the program around the methods that it is typing.

use fgj_types::{ClassId, Expr, MethodId, Program, Signature};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::arity::{Arities, Arity};
use crate::descendants::Descendants;
use crate::groups::{GroupId, Groups};
use crate::members::Members;

pub(crate) struct Environment<'p, 'a> {
    pub program: &'p Program<'a>,
    pub members: Members,
    pub subclasses: Descendants<ClassId>,
    /// The classes that have a subclass, or are the bound of a written type parameter.
    pub extended: FxHashSet<ClassId>,
    pub overrides: Descendants<MethodId>,
    pub groups: Groups<'a>,
    pub arities: Arities,
    /// The signatures that calls can rely on so far: the paper's method environment `Π`.
    pub signatures: IndexVec<MethodId, Option<Signature<'a>>>,
    /// Whether some type parameter has the name of a class.
    pub has_shadowing: bool,
    /// The groups that have no typing. Their signatures agree with every call.
    pub failed: FxHashSet<GroupId>,
}

impl<'p, 'a> Environment<'p, 'a> {
    pub fn new(program: &'p Program<'a>) -> Self {
        let subclasses = Descendants::subclasses(program);
        let overrides = Descendants::overrides(program);
        let of_classes = program.classes.iter().flat_map(|class| class.generics);
        let of_methods = program.methods.iter().filter_map(|m| m.written.generics).flatten();
        let mut generics = of_classes.chain(of_methods);
        let parents = program.classes.indices().filter_map(|class| program.parent(class));
        let bounds = generics.clone().filter_map(|generic| Some(generic.bound.as_class()?.0));
        let extended = parents.chain(bounds).collect();
        let groups = Groups::new(program, &extended, &overrides);
        Self {
            program,
            members: Members::new(program),
            subclasses,
            overrides,
            signatures: groups.given.clone(),
            groups,
            arities: Arities::default(),
            extended,
            has_shadowing: generics.any(|generic| program.class_hidden_by(generic).is_some()),
            failed: FxHashSet::default(),
        }
    }

    /// For questions about types alone.
    pub fn without_methods(program: &'p Program<'a>) -> Self {
        Self {
            program,
            members: Members::default(),
            subclasses: Descendants::subclasses(program),
            extended: FxHashSet::default(),
            overrides: Descendants::default(),
            groups: Groups::default(),
            arities: Arities::default(),
            signatures: IndexVec::new(),
            has_shadowing: false,
            failed: FxHashSet::default(),
        }
    }

    pub fn arity(&self, group: GroupId) -> Arity {
        self.arities.decided(group).unwrap_or(self.groups.all[group].arity)
    }

    /// Whether a call with so many type arguments may decide a group's arity.
    pub fn may_take(&self, group: GroupId, count: usize) -> bool {
        matches!(self.arity(group), Arity::AtLeast(least) if least <= count)
            && !self.arities.is_refused(group, count)
    }

    /// The bodies of a group's methods, or the main expression.
    pub fn bodies(&self, group: GroupId) -> impl Iterator<Item = &'a Expr<'a>> {
        let methods = &self.groups.all[group].methods;
        let main = self.program.main.filter(|_| methods.is_empty());
        methods.iter().map(|&method| self.program[method].body).chain(main)
    }
}
