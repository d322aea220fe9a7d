//! Entering fields and methods into the class table, without those that would break its invariants.

use std::iter::successors;

use fgj_source::{Code, Diagnostic};
use fgj_syntax::{Ident, Symbol, ast};
use fgj_types::{ClassId, Field, MethodId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::resolver::{Resolver, count};

/// The members of one kind that classes have declared so far.
struct Table<T> {
    declared: FxHashMap<(ClassId, Symbol), T>,
    names: FxHashSet<Symbol>,
}

impl<T: Copy> Table<T> {
    fn with_capacity(capacity: usize) -> Self {
        Self {
            declared: FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher),
            names: FxHashSet::default(),
        }
    }

    /// The nearest declaration of `name` in `class` or above.
    fn find(&self, resolver: &Resolver, class: ClassId, name: Symbol) -> Option<(ClassId, T)> {
        successors(self.names.contains(&name).then_some(class), |&c| resolver.classes[c].parent)
            .find_map(|owner| Some((owner, *self.declared.get(&(owner, name))?)))
    }

    fn insert(&mut self, class: ClassId, name: Symbol, member: T) {
        self.names.insert(name);
        self.declared.insert((class, name), member);
    }
}

/// A method that is admitted to the class table.
#[derive(Clone, Copy)]
pub(crate) struct Admitted<'a> {
    pub syntax: &'a ast::Method<'a>,
    /// The class whose method it overrides.
    pub overridden_in: Option<ClassId>,
}

pub(crate) type AdmittedMethods<'a> = FxHashMap<(ClassId, Symbol), Admitted<'a>>;

impl<'a> Resolver<'a> {
    /// Resolves the fields and numbers the methods. `downwards` has each class after its parent.
    pub fn resolve_members(&mut self, downwards: &[ClassId]) -> AdmittedMethods<'a> {
        let declared = || self.classes.iter().filter_map(|class| class.syntax);
        let mut fields = Table::with_capacity(declared().flat_map(ast::Class::fields).count());
        let mut methods = Table::with_capacity(declared().flat_map(ast::Class::methods).count());
        for &class in downwards {
            let Some(syntax) = self.classes[class].syntax else { continue };
            self.resolve_fields(class, syntax, &mut fields);
            syntax.methods().for_each(|method| self.admit_method(class, method, &mut methods));
        }
        self.field_names = fields.names;
        self.number_methods(&methods.declared);
        methods.declared
    }

    fn resolve_fields(
        &mut self,
        class: ClassId,
        syntax: &ast::Class<'a>,
        table: &mut Table<Ident>,
    ) {
        let scope = self.class_scope(class);
        let mut fields = Vec::new();
        for &ast::Field { ty, name } in syntax.fields() {
            let ty = self.written(ty, &scope);
            let Some((owner, first)) = table.find(self, class, name.symbol) else {
                table.insert(class, name.symbol, name);
                fields.push(Field { name, ty, is_private: false });
                continue;
            };
            self.doubtful_names.insert(name.symbol);
            self.classes[class].doubtful_fields = true;
            if owner == class {
                self.report_duplicate("field", name, first);
            } else {
                self.report_shadowing(name, owner, first);
            }
        }
        let parent = self.classes[class].parent.unwrap_or(ClassId::OBJECT);
        let inherited = self.field_count(parent);
        self.classes[class].doubtful_fields |= self.classes[parent].doubtful_fields;
        self.program.classes[class].inherited_fields = inherited as u32;
        self.program.classes[class].fields = self.arena.alloc_slice_copy(&fields);
    }

    fn admit_method(
        &mut self,
        class: ClassId,
        syntax: &'a ast::Method<'a>,
        table: &mut Table<Admitted<'a>>,
    ) {
        let (name, arity) = (syntax.name.symbol, syntax.params.items.len());
        match table.find(self, class, name) {
            Some((owner, first)) if owner == class => self.report_overloading(syntax, first.syntax),
            Some((owner, above)) if above.syntax.params.items.len() != arity => {
                self.report_override_arity(syntax, owner, above.syntax);
            }
            above => {
                let overridden_in = above.map(|(owner, _)| owner);
                table.insert(class, name, Admitted { syntax, overridden_in });
                self.method_shapes.insert((name, arity));
                return;
            }
        }
        self.doubtful_names.insert(name);
    }

    fn number_methods(&mut self, admitted: &AdmittedMethods<'a>) {
        self.program.declared_method.reserve(admitted.len());
        for (class, syntax) in self.declarations() {
            let first = self.method_syntax.len();
            for method in syntax.methods() {
                let key = (class, method.name.symbol);
                if admitted.get(&key).is_some_and(|kept| std::ptr::eq(kept.syntax, method)) {
                    self.program.declared_method.insert(key, self.method_syntax.push(method));
                }
            }
            let ids = (first..self.method_syntax.len()).map(MethodId::from_usize);
            self.program.classes[class].methods = self.arena.alloc_slice_fill_iter(ids);
        }
    }

    #[cold]
    fn report_shadowing(&mut self, field: Ident, owner: ClassId, first: Ident) {
        let (name, owner) = (self.text(field), self.program.class_name(owner));
        let message = format!("the field `{name}` is already inherited from `{owner}`");
        self.diagnostics.push(
            Diagnostic::new(Code::FieldShadowing, message)
                .label(field.span, "declared again here")
                .label(first.span, format!("`{owner}` declares it here"))
                .help("a field can't hide another; remove this one or rename it"),
        );
    }

    #[cold]
    fn report_overloading(&mut self, second: &ast::Method, first: &ast::Method) {
        let message = format!("this class has two methods called `{}`", self.text(second.name));
        self.diagnostics.push(
            Diagnostic::new(Code::Overloading, message)
                .label(second.name.span, "the second one")
                .label(first.name.span, "the first one")
                .help("FGJ has no overloading: give each method of a class its own name"),
        );
    }

    #[cold]
    fn report_override_arity(&mut self, below: &ast::Method, owner: ClassId, above: &ast::Method) {
        let (name, owner) = (self.text(below.name), self.program.class_name(owner));
        let params = |method: &ast::Method| count(method.params.items.len(), "parameter");
        let message = format!("`{name}` overrides `{owner}.{name}`, which has {}", params(above));
        self.diagnostics.push(
            Diagnostic::new(Code::OverrideArity, message)
                .label(below.name.span.to(below.params.span), format!("has {}", params(below)))
                .label(above.name.span.to(above.params.span), "the overridden method")
                .help("FGJ has no overloading: take the same parameters, or choose another name"),
        );
    }
}
