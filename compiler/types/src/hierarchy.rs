//! Looking up superclasses and inherited members.

use std::iter::successors;

use fgj_syntax::Symbol;

use crate::{ClassId, Field, MethodId, Program, Subst, Ty};

impl<'a> Program<'a> {
    #[inline]
    pub fn parent(&self, class: ClassId) -> Option<ClassId> {
        Some(self[class].superclass?.ty.as_class()?.0)
    }

    /// The class itself, then each superclass up to `Object`.
    pub fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        successors(Some(class), |&class| self.parent(class))
    }

    /// Whether `class` is `ancestor` or inherits from it.
    #[inline]
    pub fn is_subclass(&self, class: ClassId, ancestor: ClassId) -> bool {
        self[ancestor].subtree.contains(&self[class].subtree.start)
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

    /// The type arguments that a class type gives to `ancestor`, if it inherits from that.
    pub fn args_at(&self, mut ty: Ty<'a>, ancestor: ClassId) -> Option<&'a [Ty<'a>]> {
        let class = ty.as_class()?.0;
        if !self.is_subclass(class, ancestor) {
            return None;
        }
        if self[ancestor].generics.is_empty() {
            return Some(&[]);
        }
        for _ in self[ancestor].depth..self[class].depth {
            ty = self.direct_supertype(ty)?;
        }
        Some(ty.as_class()?.1)
    }

    /// The declaration of a method that `class` declares or inherits.
    pub fn find_method(&self, class: ClassId, name: Symbol) -> Option<MethodId> {
        self.ancestors(class).find_map(|owner| self.declared_method.get(&(owner, name)).copied())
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

    /// The highest method that `method` overrides, or else itself.
    pub fn root_method(&self, mut method: MethodId) -> MethodId {
        while let Some(overridden) = self[method].overrides {
            method = overridden;
        }
        method
    }
}
