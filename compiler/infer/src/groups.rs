//! The methods that must be typed together because one overrides another.

use fgj_types::{ClassId, MethodId, Program, Signature, Subst, Ty, Written};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::arity::Arity;
use crate::descendants::Descendants;

index_vec::define_index_type! {
    pub(crate) struct GroupId = u32;
}

/// A method with the overrides whose bodies bear on its signature.
pub(crate) struct Group {
    /// Each stands after the one that it overrides. The main expression's group has none.
    pub methods: SmallVec<[MethodId; 2]>,
    /// Overrides whose signatures are written in full, and so constrain the group's.
    pub anchors: SmallVec<[MethodId; 2]>,
    /// As far as it is written on them.
    pub arity: Arity,
}

impl Group {
    fn new(methods: SmallVec<[MethodId; 2]>, arity: Arity) -> Self {
        Self { methods, anchors: smallvec![], arity }
    }
}

#[derive(Default)]
pub(crate) struct Groups<'a> {
    pub all: IndexVec<GroupId, Group>,
    /// Library methods are in no group.
    pub of: IndexVec<MethodId, Option<GroupId>>,
    /// The signatures that no body has a say in.
    pub given: IndexVec<MethodId, Option<Signature<'a>>>,
}

impl<'a> Groups<'a> {
    pub fn new(
        program: &Program<'a>,
        extended: &FxHashSet<ClassId>,
        overrides: &Descendants<MethodId>,
    ) -> Self {
        let count = program.methods.len();
        let mut groups = Self {
            all: IndexVec::with_capacity(count),
            of: IndexVec::from_vec(vec![None; count]),
            given: IndexVec::from_vec(vec![None; count]),
        };
        let roots = program.methods.indices().filter(|&m| program[m].overridden().is_none());
        let mut pending = Vec::new();
        for root in roots {
            pending.push(root);
            while let Some(method) = pending.pop() {
                groups.given[method] = groups.given_signature(program, extended, method);
                if !program[program[method].class].in_library {
                    groups.place(program, method);
                }
                pending.extend(overrides.children(method).iter().rev());
            }
        }
        if program.main.is_some() {
            groups.all.push(Group::new(smallvec![], Arity::Exactly(0)));
        }
        groups
    }

    /// The group of a method whose signature is to be inferred.
    pub fn inferring(&self, method: MethodId) -> Option<GroupId> {
        self.of[method].filter(|_| self.given[method].is_none())
    }

    /// A signature is given if it is written, or inherited with a result that can't be narrowed.
    fn given_signature(
        &self,
        program: &Program<'a>,
        extended: &FxHashSet<ClassId>,
        method: MethodId,
    ) -> Option<Signature<'a>> {
        let written = program[method].written;
        if written.is_full() {
            return Some(written.signature(&program.types));
        }
        let inherited = self.inherited(program, method)?;
        let has_subtypes =
            |ty: Ty| ty.as_class().is_some_and(|(class, _)| extended.contains(&class));
        if written.result.is_none() && has_subtypes(inherited.result) {
            return None;
        }
        if written.generics.is_some_and(|generics| generics.len() > inherited.generics.len()) {
            return None;
        }
        let keep = |written: Option<Written<'a>>, inherited| written.map_or(inherited, |w| w.ty);
        let params = written.params.iter().zip(inherited.params).map(|(&w, &ty)| keep(w, ty));
        let mut bounds: SmallVec<[Ty; 4]> = inherited.generics.iter().map(|g| g.bound).collect();
        for (bound, generic) in bounds.iter_mut().zip(written.generics.unwrap_or_default()) {
            *bound = generic.bound;
        }
        Some(Signature {
            generics: program.name_generics(method, &bounds),
            params: program.types.arena().alloc_slice_fill_iter(params),
            result: keep(written.result, inherited.result),
        })
    }

    /// The given signature of the method that this one overrides, as its own class sees it.
    pub fn inherited(&self, program: &Program<'a>, method: MethodId) -> Option<Signature<'a>> {
        let overridden = program[method].overridden()?;
        let signature = self.given[overridden]?;
        let this = program[program[method].class].self_type;
        let args = program.args_at(this, program[overridden].class)?;
        Some(signature.subst(&program.types, Subst::class(args)))
    }

    fn place(&mut self, program: &Program<'a>, method: MethodId) {
        let written = program[method].written;
        let count = written.generics.map_or(0, <[_]>::len);
        let arity = match written.is_full() || written.generics.is_some_and(<[_]>::is_empty) {
            true => Arity::Exactly(count),
            false => Arity::AtLeast(count),
        };
        let overridden = program[method].overridden();
        if let Some(id) = overridden.and_then(|overridden| self.inferring(overridden)) {
            let group = &mut self.all[id];
            // Counts that disagree are a conflict, which the solver reports.
            group.arity = match (group.arity, arity) {
                (Arity::AtLeast(a), Arity::AtLeast(b)) => Arity::AtLeast(a.max(b)),
                (Arity::AtLeast(_), exact) | (exact, _) => exact,
            };
            if !written.is_full() {
                group.methods.push(method);
                self.of[method] = Some(id);
                return;
            }
            group.anchors.push(method);
        }
        let given = self.given[method].or_else(|| self.given[overridden?]);
        let arity = given.map_or(arity, |signature| Arity::Exactly(signature.generics.len()));
        self.of[method] = Some(self.all.push(Group::new(smallvec![method], arity)));
    }
}
