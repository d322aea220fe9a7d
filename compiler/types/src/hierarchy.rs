//! Looking up supertypes and inherited members.
//!
//! Classes form a tree, and interfaces hang above it. A program without interfaces pays nothing for
//! them: each lookup tries the tree first.

use std::iter::successors;

use fgj_syntax::Symbol;
use index_vec::IndexVec;
use smallvec::{SmallVec, smallvec};

use crate::{ClassId, ClassKind, Field, MethodId, Program, Subst, Ty};

/// Methods of one name, of which none overrides another by its class alone. The one that runs is
/// first: a class's before an interface's, and a default before an abstract one.
pub type Declarations = SmallVec<[MethodId; 2]>;

fn class_of(ty: Ty) -> Option<ClassId> {
    Some(ty.as_class()?.0)
}

impl<'a> Program<'a> {
    #[inline]
    pub fn parent(&self, class: ClassId) -> Option<ClassId> {
        Some(self[class].superclass?.ty.as_class()?.0)
    }

    /// The class itself, then each superclass up to `Object`.
    pub fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        successors(Some(class), |&class| self.parent(class))
    }

    /// The class itself, each superclass up to `Object`, and then each interface above it.
    pub fn all_ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let interfaces = self[class].all_interfaces.iter().copied().filter_map(class_of);
        self.ancestors(class).chain(interfaces)
    }

    #[inline]
    pub fn is_interface(&self, class: ClassId) -> bool {
        self[class].kind == ClassKind::Interface
    }

    /// Whether `class` is `ancestor` or inherits from it.
    #[inline]
    pub fn is_subclass(&self, class: ClassId, ancestor: ClassId) -> bool {
        self[ancestor].subtree.contains(&self[class].subtree.start)
            || self.interface_above(class, ancestor).is_some()
    }

    /// The instantiation of `interface` that `class` inherits, in terms of its own parameters.
    #[inline]
    fn interface_above(&self, class: ClassId, interface: ClassId) -> Option<Ty<'a>> {
        let all = self[class].all_interfaces;
        all.binary_search_by_key(&Some(interface), |&ty| class_of(ty)).ok().map(|at| all[at])
    }

    /// Fills in `all_interfaces` of a class whose direct supertypes have theirs. Gives each pair of
    /// different instantiations of one interface, of which it keeps the first.
    pub fn inherit_interfaces(&mut self, class: ClassId) -> Vec<[Ty<'a>; 2]> {
        let declared = &self[class];
        let mut all: Vec<Ty> = Vec::new();
        for direct in declared.superclass.iter().chain(declared.interfaces) {
            let Some((above, args)) = direct.ty.as_class() else { continue };
            let inherited = self[above].all_interfaces.iter();
            all.extend(inherited.map(|&ty| self.types.subst(ty, Subst::class(args))));
            all.extend(self.is_interface(above).then_some(direct.ty));
        }
        all.sort_by_key(|&ty| class_of(ty));
        let mut clashes = Vec::new();
        all.dedup_by(|&mut later, &mut first| {
            let is_repeated = class_of(later) == class_of(first);
            if is_repeated && later != first && !later.has_error() && !first.has_error() {
                clashes.push([first, later]);
            }
            is_repeated
        });
        self.classes[class].all_interfaces = self.types.list(&all);
        clashes
    }

    /// `T̄₁ & … & T̄ₙ` for class types, in the one form that compares by identity: without a type whose
    /// class is above another's, a class before interfaces, and those in the order of their numbers.
    pub fn intersection(&self, conjuncts: impl IntoIterator<Item = Ty<'a>>) -> Ty<'a> {
        let mut kept: SmallVec<[(ClassId, Ty); 4]> = smallvec![];
        for ty in conjuncts {
            let Some(class) = class_of(ty) else { return self.types.error() };
            if !kept.iter().any(|&(other, _)| self.is_subclass(other, class)) {
                kept.retain(|&mut (other, _)| !self.is_subclass(class, other));
                kept.push((class, ty));
            }
        }
        kept.sort_by_key(|&(class, _)| (self.is_interface(class), class));
        match kept[..] {
            [] => self[ClassId::OBJECT].self_type,
            [(_, only)] => only,
            _ => self.types.intersection(&kept.iter().map(|&(_, ty)| ty).collect::<Vec<_>>()),
        }
    }

    /// The lowest class that both inherit from.
    pub fn common_ancestor(&self, mut a: ClassId, mut b: ClassId) -> ClassId {
        while a != b {
            let deeper = if self[a].depth > self[b].depth { &mut a } else { &mut b };
            *deeper = self.parent(*deeper).unwrap_or(ClassId::OBJECT);
        }
        a
    }

    /// `[T̄/X̄]N` for a class type `C<T̄>` whose class is declared `C<X̄> extends N`.
    pub fn direct_supertype(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        let (class, args) = ty.as_class()?;
        Some(self.types.subst(self[class].superclass?.ty, Subst::class(args)))
    }

    /// A class type itself, then each supertype up to `Object`.
    pub fn supertypes(&self, ty: Ty<'a>) -> impl Iterator<Item = Ty<'a>> {
        successors(Some(ty), |&ty| self.direct_supertype(ty))
    }

    /// The type arguments that a class type or an intersection gives to `ancestor`, if it inherits
    /// from that.
    pub fn args_at(&self, mut ty: Ty<'a>, ancestor: ClassId) -> Option<&'a [Ty<'a>]> {
        let Some((class, args)) = ty.as_class() else {
            let mut conjuncts = ty.conjuncts().iter().filter(|&&conjunct| conjunct != ty);
            return conjuncts.find_map(|&conjunct| self.args_at(conjunct, ancestor));
        };
        if class == ancestor {
            return Some(args);
        } else if !self.is_subclass(class, ancestor) {
            return None;
        }
        if self[ancestor].generics.is_empty() {
            return Some(&[]);
        }
        if let Some(interface) = self.interface_above(class, ancestor) {
            return Some(self.types.subst(interface, Subst::class(args)).as_class()?.1);
        }
        for _ in self[ancestor].depth..self[class].depth {
            ty = self.direct_supertype(ty)?;
        }
        Some(ty.as_class()?.1)
    }

    /// The method of this name that runs on an object of `class`, or else an abstract one.
    pub fn find_method(&self, class: ClassId, name: Symbol) -> Option<MethodId> {
        self.find_in_superclasses(class, name).or_else(|| {
            self[class].all_interfaces.first()?;
            self.inherited_declarations(class, name).first().copied()
        })
    }

    fn find_in_superclasses(&self, class: ClassId, name: Symbol) -> Option<MethodId> {
        let mut owners = self.ancestors(class).take_while(|&owner| owner != ClassId::OBJECT);
        owners.find_map(|owner| self.declared_method.get(&(owner, name)).copied())
    }

    /// The class's own method of this name, or else the declarations that it inherits.
    pub fn declarations(&self, class: ClassId, name: Symbol) -> Declarations {
        match self.declared_method.get(&(class, name)) {
            Some(&own) => smallvec![own],
            None => self.inherited_declarations(class, name),
        }
    }

    /// The nearest declarations of a name in the supertypes of a class. An interface's static and
    /// private methods are not inherited.
    pub fn inherited_declarations(&self, class: ClassId, name: Symbol) -> Declarations {
        let of_superclass = self.parent(class).and_then(|p| self.find_in_superclasses(p, name));
        let of_interfaces = self[class].all_interfaces.iter().filter_map(|&interface| {
            let method = *self.declared_method.get(&(class_of(interface)?, name))?;
            (!self[method].is_static && !self[method].is_private).then_some(method)
        });
        self.nearest(of_superclass.into_iter().chain(of_interfaces))
    }

    /// Those of some methods of one name that no other of them overrides.
    pub fn nearest(&self, methods: impl IntoIterator<Item = MethodId>) -> Declarations {
        let is_below = |a: MethodId, b: MethodId| self.is_subclass(self[a].class, self[b].class);
        let mut kept = Declarations::new();
        for method in methods {
            if !kept.iter().any(|&other| is_below(other, method)) {
                kept.retain(|&mut other| !is_below(method, other));
                kept.push(method);
            }
        }
        if kept.len() > 1 {
            kept.sort_by_key(|&m| (self.is_interface(self[m].class), !self[m].has_body(), m));
        }
        kept
    }

    /// A *meeting* is a set of declarations of one name that first come together in `class`, which
    /// has no method of that name to override them: `Base.size` and `Sized.size` in
    /// `class Crate extends Base implements Sized { }`. They must agree as overrides do.
    pub fn meetings(&self, class: ClassId) -> Vec<Declarations> {
        let declared = &self[class];
        if declared.interfaces.is_empty() {
            return Vec::new();
        }
        let interfaces = declared.all_interfaces.iter().copied().filter_map(class_of);
        let methods = interfaces.flat_map(|interface| self[interface].methods);
        let mut meetings = Vec::new();
        for &method in methods {
            let name = self[method].name.symbol;
            let meeting = self.declarations(class, name);
            let direct = declared.superclass.iter().chain(declared.interfaces);
            let mut direct = direct.filter_map(|written| class_of(written.ty));
            if meeting.len() > 1
                && meeting.last() == Some(&method)
                && direct.all(|above| self.declarations(above, name) != meeting)
            {
                meetings.push(meeting);
            }
        }
        meetings
    }

    /// The same for an intersection: the declarations of one name that first come together there.
    pub fn meetings_in(&self, intersection: Ty<'a>) -> Vec<Declarations> {
        let classes = || intersection.conjuncts().iter().copied().filter_map(class_of);
        let owners = classes().flat_map(|class| self.all_ancestors(class));
        let mut meetings = Vec::new();
        for name in owners.flat_map(|owner| self[owner].methods).map(|&m| self[m].name.symbol) {
            let each = || classes().map(|class| self.declarations(class, name));
            let meeting = self.nearest(each().flatten());
            if each().all(|own| own != meeting) && !meetings.contains(&meeting) {
                meetings.push(meeting);
            }
        }
        meetings
    }

    /// A field that `class` declares or inherits: the class that declares it, and its position
    /// among that class's own fields.
    pub fn find_field(&self, class: ClassId, name: Symbol) -> Option<(ClassId, usize)> {
        self.ancestors(class).find_map(|owner| {
            Some((owner, self[owner].fields.iter().position(|f| f.name.symbol == name)?))
        })
    }

    /// The paper's `fields(N)`: every field of a class type in constructor order, with its type.
    pub fn fields(&self, ty: Ty<'a>) -> Vec<(&'a Field<'a>, Ty<'a>)> {
        let mut fields = Vec::new();
        for (class, args) in self.supertypes(ty).filter_map(Ty::as_class) {
            let typed =
                |field: &'a Field<'a>| (field, self.types.subst(field.ty.ty, Subst::class(args)));
            fields.extend(self[class].fields.iter().rev().map(typed));
            if self[class].inherited_fields == 0 {
                break;
            }
        }
        fields.reverse();
        fields
    }

    /// A *family* is a set of methods that are tied together by overrides and meetings. For each
    /// method, this gives the first of its family.
    pub fn families(&self) -> IndexVec<MethodId, MethodId> {
        fn first(links: &mut IndexVec<MethodId, MethodId>, mut method: MethodId) -> MethodId {
            while links[method] != method {
                links[method] = links[links[method]];
                method = links[method];
            }
            method
        }
        let mut links: IndexVec<MethodId, MethodId> = self.methods.indices().collect();
        let mut join = |a, b| {
            let (a, b) = (first(&mut links, a), first(&mut links, b));
            links[a.max(b)] = a.min(b);
        };
        for (id, method) in self.methods.iter_enumerated() {
            method.overrides.iter().for_each(|&above| join(id, above));
        }
        for meeting in self.classes.indices().flat_map(|class| self.meetings(class)) {
            meeting.iter().for_each(|&method| join(meeting[0], method));
        }
        self.methods.indices().map(|method| first(&mut links, method)).collect()
    }

    /// A highest method that `method` overrides, or else itself. Without interfaces there is one.
    pub fn root_method(&self, mut method: MethodId) -> MethodId {
        while let Some(overridden) = self[method].overridden() {
            method = overridden;
        }
        method
    }
}
