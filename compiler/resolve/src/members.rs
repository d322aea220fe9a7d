//! Entering fields and methods into the class table, without those that would break its invariants.

use std::iter::successors;

use fgj_source::{Code, Diagnostic, Label};
use fgj_syntax::ast::Modifier;
use fgj_syntax::errors::{self, count};
use fgj_syntax::{Ident, Symbol, ast};
use fgj_types::{ClassId, Field, Written};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::constructors::is_constructor_with_result;
use crate::resolver::Resolver;

/// The members of one kind that classes have declared so far.
struct Table<T> {
    declared: FxHashMap<(ClassId, Symbol), T>,
    names: FxHashSet<Symbol>,
}

impl<T: Copy> Table<T> {
    fn with_capacity(capacity: usize) -> Self {
        Self {
            declared: FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher),
            names: FxHashSet::with_capacity_and_hasher(capacity, FxBuildHasher),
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
    /// Whether its class inherits a declaration of it.
    pub overrides: bool,
}

pub(crate) type AdmittedMethods<'a> = FxHashMap<(ClassId, Symbol), Admitted<'a>>;

impl<'a> Resolver<'a> {
    /// Resolves the fields and admits the methods. `downwards` has each class after its supertypes.
    pub fn resolve_members(&mut self, downwards: &[ClassId]) -> AdmittedMethods<'a> {
        let declared = || self.classes.iter().filter_map(|class| class.syntax);
        let mut fields = Table::with_capacity(declared().flat_map(ast::Class::fields).count());
        let method_count = declared().flat_map(ast::Class::methods).count();
        let mut methods = Table::with_capacity(method_count);
        self.method_shapes.reserve(method_count);
        for &class in downwards {
            let Some(syntax) = self.classes[class].syntax else { continue };
            self.resolve_fields(class, syntax, &mut fields);
            self.check_inherited_methods(class, syntax.header, &methods);
            for method in syntax.methods() {
                if is_constructor_with_result(syntax.header, method) {
                    self.report_constructor_with_result(class, method);
                    continue;
                }
                let is_sound = self.check_method_modifiers(syntax.header, method);
                if !(is_sound && self.admit_method(class, method, &mut methods)) {
                    self.doubtful_names.insert(method.name.symbol);
                }
            }
        }
        self.field_names = fields.names;
        self.method_names = methods.names;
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
        let mut previous: Option<Written> = None;
        for &ast::Field { modifiers, ty, name } in syntax.fields() {
            // The fields of `int x, y;` share their modifiers and their type, and any error in them.
            let shared = previous.filter(|previous| previous.span == ty.span);
            if syntax.header.is_interface || modifiers.has(Modifier::Static) {
                self.diagnostics.push(errors::static_field(name.span));
                self.doubtful_names.insert(name.symbol);
                continue;
            } else if shared.is_none() {
                use Modifier::{Final, Private, Protected, Public};
                self.check_modifiers(modifiers, &[Public, Protected, Private, Final], "a field");
            }
            let ty = *previous.insert(shared.unwrap_or_else(|| self.written(ty, &scope)));
            let Some((owner, first)) = table.find(self, class, name.symbol) else {
                table.insert(class, name.symbol, name);
                fields.push(Field { name, ty, is_private: modifiers.has(Modifier::Private) });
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
        self.program.classes[class].inherited_fields = inherited as u32;
        self.program.classes[class].fields = self.arena.alloc_slice_copy(&fields);
    }

    /// The declarations of a name that a class inherits: the nearest in a superclass, and each in an
    /// interface.
    fn inherited(
        &self,
        class: ClassId,
        name: Symbol,
        table: &Table<Admitted<'a>>,
    ) -> Vec<(ClassId, &'a ast::Method<'a>)> {
        let interfaces = self.program[class].all_interfaces.iter().filter_map(|ty| ty.as_class());
        let of_interfaces = interfaces.filter_map(|(owner, _)| {
            let method = *table.declared.get(&(owner, name))?;
            is_inherited_from_interface(method.syntax).then_some((owner, method))
        });
        let of_superclass =
            self.classes[class].parent.and_then(|parent| table.find(self, parent, name));
        of_superclass
            .into_iter()
            .chain(of_interfaces)
            .map(|(owner, found)| (owner, found.syntax))
            .collect()
    }

    /// A class loses its interfaces if it inherits two methods of one name that can't be one method.
    fn check_inherited_methods(
        &mut self,
        class: ClassId,
        header: &ast::Header,
        table: &Table<Admitted<'a>>,
    ) {
        let doubtful_above =
            self.classes[class].links.iter().any(|&(above, _)| self.classes[above].doubtful);
        let has_own = !self.program[class].interfaces.is_empty();
        let interfaces =
            self.program[class].all_interfaces.iter().filter(|_| has_own && !doubtful_above);
        let interfaces = interfaces.filter_map(|ty| self.classes[ty.as_class()?.0].syntax);
        let clash = interfaces.flat_map(ast::Class::methods).find_map(|method| {
            let inherited = self.inherited(class, method.name.symbol, table);
            let (&first, others) = inherited.split_first()?;
            others.iter().find_map(|&other| {
                self.obstacle(first.1, other, true).map(|error| (error, first.0))
            })
        });
        if let Some((mut error, owner)) = clash {
            let (name, owner) = (self.text(header.name), self.program.class_name(owner));
            error.labels.insert(
                0,
                Label {
                    span: header.name.span,
                    message: format!("`{name}` inherits both, one from `{owner}`"),
                },
            );
            self.diagnostics.push(error);
        } else if !doubtful_above {
            return;
        }
        self.classes[class].doubtful = true;
        self.program.classes[class].interfaces = &[];
        self.program.inherit_interfaces(class);
        self.classes[class].syntax.into_iter().for_each(|syntax| self.doubt_members(syntax));
    }

    fn admit_method(
        &mut self,
        class: ClassId,
        syntax: &'a ast::Method<'a>,
        table: &mut Table<Admitted<'a>>,
    ) -> bool {
        let (name, is_static) = (syntax.name.symbol, syntax.modifiers.has(Modifier::Static));
        if let Some(first) = table.declared.get(&(class, name)) {
            self.report_overloading(syntax, first.syntax);
            return false;
        }
        let inherited = self.inherited(class, name, table);
        if let Some(error) = inherited.iter().find_map(|&above| self.obstacle(syntax, above, false))
        {
            self.diagnostics.push(error);
            return false;
        }
        table.insert(
            class,
            name,
            Admitted { syntax, overrides: !is_static && !inherited.is_empty() },
        );
        if !is_static {
            self.method_shapes.insert((name, syntax.params.items.len()), false);
        }
        true
    }

    /// Why `below` can't override or hide a method of `owner`.
    fn obstacle(
        &self,
        below: &ast::Method,
        (owner, above): (ClassId, &ast::Method),
        is_inherited: bool,
    ) -> Option<Diagnostic> {
        let [is_static, was_static] = [below, above].map(|m| m.modifiers.has(Modifier::Static));
        let full = || format!("{}.{}", self.program.class_name(owner), self.text(above.name));
        let (what, help) = if is_static && was_static {
            return None;
        } else if is_static || was_static {
            ("can't be static in one class and not in another", "rename one of them")
        } else if above.modifiers.has(Modifier::Private) {
            ("is private, and a subclass can't have a method of its name", "rename one of them")
        } else if below.modifiers.has(Modifier::Private) {
            ("can't be overridden by a private method", "remove `private`")
        } else if below.params.items.len() != above.params.items.len() {
            return Some(self.override_arity(below, &full(), above, is_inherited));
        } else if above.modifiers.has(Modifier::Final) {
            ("is final, and can't be overridden", "remove `final`, or choose another name")
        } else {
            return None;
        };
        let error = Diagnostic::new(Code::NotOverridable, format!("`{}` {what}", full()));
        Some(
            error
                .label(below.name.span, "")
                .label(above.name.span, "the inherited method")
                .help(help),
        )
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
    fn override_arity(
        &self,
        below: &ast::Method,
        full: &str,
        above: &ast::Method,
        is_inherited: bool,
    ) -> Diagnostic {
        let (name, verb) =
            (self.text(below.name), if is_inherited { "meets" } else { "overrides" });
        let params = |method: &ast::Method| count(method.params.items.len(), "parameter");
        let message = format!("`{name}` {verb} `{full}`, which has {}", params(above));
        let other = if is_inherited { "the other method" } else { "the overridden method" };
        Diagnostic::new(Code::OverrideArity, message)
            .label(below.name.span.to(below.params.span), format!("has {}", params(below)))
            .label(above.name.span.to(above.params.span), other)
            .help("FGJ has no overloading: take the same parameters, or choose another name")
    }
}

fn is_inherited_from_interface(method: &ast::Method) -> bool {
    !method.modifiers.has(Modifier::Static) && !method.modifiers.has(Modifier::Private)
}
