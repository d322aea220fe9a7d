//! Readable names for inferred type parameters.

use crate::{ClassId, MethodId, Program, Ty, TypeParam};

const LETTERS: &[u8] = b"TUVWXYZRS";

impl<'a> Program<'a> {
    /// The class that can't be named where this type parameter is in scope.
    pub fn class_hidden_by(&self, generic: &TypeParam) -> Option<ClassId> {
        let name = self.names.get(generic.name)?;
        self.class_named.get(&name).copied().filter(|&class| self[class].name == name)
    }

    /// The type parameters of `method` with these bounds. The written ones come first and keep
    /// their names. The others hide no class and no parameter of the method's class, and carry on
    /// where the class's letters stop: `Z` in `Pair<X, Y>`, `T` in `Box<S>`.
    pub fn name_generics(&self, method: MethodId, bounds: &[Ty<'a>]) -> &'a [TypeParam<'a>] {
        let written = self[method].written.generics.unwrap_or_default();
        let in_scope = || self[self[method].class].generics.iter().chain(written).map(|p| p.name);
        let is_free = |name: &String| {
            let is_class = self.names.get(name).is_some_and(|s| self.class_named.contains_key(&s));
            !is_class && in_scope().all(|taken| taken != name)
        };
        let last = in_scope().next_back();
        let last =
            LETTERS.iter().position(|&letter| last.is_some_and(|l| l.as_bytes() == [letter]));
        let first = last.filter(|&last| LETTERS[last] != b'Z').map_or(0, |last| last + 1);
        let letters = LETTERS[first..].iter().chain(&LETTERS[..first]);
        let letters = letters.map(|&letter| char::from(letter).to_string());
        let mut names = letters.chain((1u64..).map(|n| format!("T{n}"))).filter(is_free);

        let arena = self.types.arena();
        arena.alloc_slice_fill_with(bounds.len(), |index| match written.get(index) {
            Some(&generic) => TypeParam { bound: bounds[index], ..generic },
            None => {
                let name = arena.alloc_str(&names.next().expect("there is no last name"));
                TypeParam { name, bound: bounds[index], span: None }
            }
        })
    }
}
