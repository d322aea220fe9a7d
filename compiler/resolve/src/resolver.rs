//! The state that the passes of name resolution share.

use bumpalo::Bump;
use fgj_lower::Constructors;
use fgj_source::{Diagnostic, Span};
use fgj_syntax::{Extension, Ident, Parser, Symbol, ast, errors};
use fgj_types::{ClassId, MethodId, Program, Ty, Types};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::hierarchy::Link;
use crate::suggest::Suggester;
use crate::unknown_members::UnknownMember;

/// How many names a message lists.
pub(crate) const SHOWN: usize = 12;

pub(crate) struct Resolver<'a> {
    pub arena: &'a Bump,
    /// Filled in pass by pass.
    pub program: Program<'a>,
    pub classes: IndexVec<ClassId, Declared<'a>>,
    pub method_syntax: IndexVec<MethodId, &'a ast::Method<'a>>,
    /// What a name means in the library, even if the user's class of that name clashes with it.
    pub library_named: FxHashMap<Symbol, ClassId>,
    pub field_names: FxHashSet<Symbol>,
    pub method_names: FxHashSet<Symbol>,
    /// The name and number of parameters of each instance method, and whether it is called.
    pub method_shapes: FxHashMap<(Symbol, usize), bool>,
    pub constructors: Constructors<'a>,
    /// The forms beyond the calculus in the user's files.
    pub extensions: Vec<Extension>,
    /// The names that a faulty declaration may have been meant to declare. Nothing more is said
    /// about their uses.
    pub doubtful_names: FxHashSet<Symbol>,
    /// The classes that are imported from Java's packages by name.
    pub java_imports: FxHashMap<Symbol, Span>,
    pub diagnostics: Vec<Diagnostic>,
    /// The position in `diagnostics` of the one error for each unknown class.
    pub unknown_classes: FxHashMap<Symbol, usize>,
    /// The same for the variables of the body at hand.
    pub unknown_variables: FxHashMap<Symbol, usize>,
    pub unknown_members: Vec<UnknownMember>,
    pub suggester: Suggester,
}

/// What is known of a class besides its entry in the class table.
#[derive(Clone, Copy)]
pub(crate) struct Declared<'a> {
    /// `Object` has none.
    pub syntax: Option<&'a ast::Class<'a>>,
    /// Its superclass, if one is written, and then its interfaces.
    pub links: &'a [Link<'a>],
    pub parent: Option<ClassId>,
    /// The place of the modifier.
    pub private_constructor: Option<Span>,
    /// What each of its type parameters stands for.
    pub type_params: &'a [(Symbol, Ty<'a>)],
    /// An error hides its place in the hierarchy. Where it is named, an `Error` node stands.
    pub doubtful: bool,
    /// An error hides which fields it has, or what its constructor takes.
    pub doubtful_fields: bool,
}

impl<'a> Resolver<'a> {
    pub fn new(arena: &'a Bump, parser: Parser<'a>) -> Self {
        Self {
            arena,
            program: Program {
                names: parser.names,
                types: Types::new(arena),
                classes: IndexVec::new(),
                methods: IndexVec::new(),
                main: None,
                expr_count: 0,
                class_named: FxHashMap::default(),
                declared_method: FxHashMap::default(),
                natives: FxHashMap::default(),
                imports: FxHashSet::default(),
            },
            classes: IndexVec::new(),
            method_syntax: IndexVec::new(),
            library_named: FxHashMap::default(),
            field_names: FxHashSet::default(),
            method_names: FxHashSet::default(),
            method_shapes: FxHashMap::default(),
            constructors: Constructors::default(),
            extensions: Vec::new(),
            doubtful_names: FxHashSet::default(),
            java_imports: FxHashMap::default(),
            diagnostics: parser.diagnostics,
            unknown_classes: FxHashMap::default(),
            unknown_variables: FxHashMap::default(),
            unknown_members: Vec::new(),
            suggester: Suggester::default(),
        }
    }

    pub fn text(&self, name: Ident) -> &str {
        &self.program.names[name.symbol]
    }

    /// Every class but `Object`, with its declaration.
    pub fn declarations(&self) -> Vec<(ClassId, &'a ast::Class<'a>)> {
        self.classes.iter_enumerated().filter_map(|(id, class)| Some((id, class.syntax?))).collect()
    }

    pub fn class_named(&self, name: Symbol, in_library: bool) -> Option<ClassId> {
        let named = if in_library { &self.library_named } else { &self.program.class_named };
        named.get(&name).copied()
    }

    /// Inherited ones included.
    pub fn field_count(&self, class: ClassId) -> usize {
        self.program[class].inherited_fields as usize + self.program[class].fields.len()
    }

    pub fn doubt_members(&mut self, class: &ast::Class) {
        self.doubtful_names.extend(class.fields().map(|field| field.name.symbol));
        self.doubtful_names.extend(class.methods().map(|method| method.name.symbol));
    }

    #[cold]
    pub fn report_duplicate(&mut self, what: &str, second: Ident, first: Ident) {
        self.diagnostics.push(errors::duplicate(what, self.text(second), second.span, first.span));
    }
}

/// `a, b, c`, cut short if there are many.
pub(crate) fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let shown = items.into_iter().take(SHOWN + 1).enumerate().map(|(position, item)| {
        if position < SHOWN { item.as_ref().to_owned() } else { "...".to_owned() }
    });
    shown.collect::<Vec<_>>().join(", ")
}
