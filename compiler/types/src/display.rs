//! Types and signatures as the user writes them.

use std::fmt::{self, Display, Formatter};

use crate::{ClassId, MethodId, Param, Program, Signature, Ty, TyKind, TypeParam};

/// The type parameters in scope, which is the paper's `Δ`. The main expression has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope<'a> {
    pub class: &'a [TypeParam<'a>],
    pub method: &'a [TypeParam<'a>],
}

impl<'a> Scope<'a> {
    pub fn get(self, param: Param) -> Option<&'a TypeParam<'a>> {
        match param {
            Param::Class(index) => self.class.get(index as usize),
            Param::Method(index) => self.method.get(index as usize),
        }
    }

    /// `bound_Δ(T)`: the bound of a type parameter, and any other type itself.
    pub fn bound(self, ty: Ty<'a>) -> Ty<'a> {
        match ty.kind() {
            TyKind::Param(param) => self.get(param).map_or(ty, |param| param.bound),
            _ => ty,
        }
    }
}

impl<'a> Program<'a> {
    pub fn class_name(&self, class: ClassId) -> &str {
        &self.names[self[class].name]
    }

    /// `Pair.setfst`, or `new Pair` for a constructor.
    pub fn method_name(&self, method: MethodId) -> String {
        if self[method].is_synthetic {
            return format!("new {}", self.class_name(self[method].class));
        }
        format!("{}.{}", self.class_name(self[method].class), &self.names[self[method].name.symbol])
    }

    /// The scope inside a method of `class` that has these type parameters.
    pub fn scope(&self, class: ClassId, method: &'a [TypeParam<'a>]) -> Scope<'a> {
        Scope { class: self[class].generics, method }
    }

    /// `Pair<Z, Y>`. What has no name prints as `_`. A precision, as in `{:.40}`, is the number of
    /// names after which the rest is left out.
    pub fn show(&self, ty: Ty<'a>, scope: Scope<'a>) -> ShowTy<'_, 'a> {
        ShowTy { program: self, ty, scope }
    }

    /// `<Z> (Z) -> Pair<Z, Y>`
    pub fn show_signature(
        &self,
        class: ClassId,
        signature: Signature<'a>,
    ) -> ShowSignature<'_, 'a> {
        ShowSignature { program: self, signature, scope: self.scope(class, signature.generics) }
    }
}

pub struct ShowTy<'p, 'a> {
    program: &'p Program<'a>,
    ty: Ty<'a>,
    scope: Scope<'a>,
}

impl<'a> ShowTy<'_, 'a> {
    fn write(&self, f: &mut Formatter, ty: Ty<'a>, names_left: &mut usize) -> fmt::Result {
        *names_left = names_left.saturating_sub(1);
        let (class, args) = match ty.kind() {
            TyKind::Class(class, args) => (class, args),
            TyKind::Param(param) => {
                return f.write_str(self.scope.get(param).map_or("_", |p| p.name));
            }
            TyKind::Intersection(conjuncts) => {
                return conjuncts.iter().enumerate().try_for_each(|(position, &conjunct)| {
                    f.write_str(if position == 0 { "" } else { " & " })?;
                    self.write(f, conjunct, names_left)
                });
            }
            TyKind::Var(_) | TyKind::Error => return f.write_str("_"),
        };
        f.write_str(self.program.class_name(class))?;
        for (position, &arg) in args.iter().enumerate() {
            f.write_str(if position == 0 { "<" } else { ", " })?;
            if *names_left == 0 {
                f.write_str("...")?;
                break;
            }
            self.write(f, arg, names_left)?;
        }
        if args.is_empty() { Ok(()) } else { f.write_str(">") }
    }
}

impl Display for ShowTy<'_, '_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut names_left = f.precision().unwrap_or(usize::MAX);
        self.write(f, self.ty, &mut names_left)
    }
}

pub struct ShowSignature<'p, 'a> {
    program: &'p Program<'a>,
    signature: Signature<'a>,
    scope: Scope<'a>,
}

impl Display for ShowSignature<'_, '_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let show = |ty| self.program.show(ty, self.scope);
        for (position, generic) in self.signature.generics.iter().enumerate() {
            write!(f, "{}{}", if position == 0 { "<" } else { ", " }, generic.name)?;
            if !generic.bound.is_object() {
                f.write_str(" extends ")?;
                show(generic.bound).fmt(f)?;
            }
        }
        f.write_str(if self.signature.generics.is_empty() { "(" } else { "> (" })?;
        for (position, &param) in self.signature.params.iter().enumerate() {
            f.write_str(if position == 0 { "" } else { ", " })?;
            show(param).fmt(f)?;
        }
        f.write_str(") -> ")?;
        show(self.signature.result).fmt(f)
    }
}
