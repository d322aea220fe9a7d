//! Declaring the classes, and linking them into a tree under `Object`.

use fgj_source::{Code, Diagnostic, limits};
use fgj_syntax::{Ident, Symbol, ast};
use fgj_types::{Class, ClassId, ClassKind, Native, Param, Written};
use index_vec::{IndexVec, index_vec};

use crate::imports::{Cause, Imported, Library};
use crate::resolver::{Declared, Resolver};
use crate::types::{Need, TypeScope};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    OnPath,
    Done,
}

impl<'a> Resolver<'a> {
    pub fn declare_classes(&mut self, files: &[ast::File<'a>], library: &Library<'a>) {
        let name = self.program.names.intern("Object");
        let object = self.add_class(name, None);
        self.program.class_named.insert(name, object);
        self.library_named.insert(name, object);
        for file in files {
            self.doubtful_names.extend(file.unparsed_names);
            file.classes.iter().for_each(|class| self.declare_user_class(class));
        }
        for imported in &library.imported {
            for class in imported.file.classes {
                self.declare_library_class(class, imported);
            }
        }
        for class in library.lost.iter().flat_map(|file| file.classes) {
            self.doubtful_names.insert(class.header.name.symbol);
            self.doubt_members(class);
        }
    }

    fn declare_user_class(&mut self, syntax: &'a ast::Class<'a>) {
        let name = syntax.header.name;
        let Some(first) = self.class_named(name.symbol, false) else {
            let class = self.add_class(name.symbol, Some(syntax));
            self.program.class_named.insert(name.symbol, class);
            return;
        };
        self.doubt_members(syntax);
        if let Some(first_syntax) = self.classes[first].syntax {
            self.classes[first].doubtful = true;
            self.report_duplicate("class", name, first_syntax.header.name);
        } else {
            self.diagnostics.push(
                Diagnostic::new(Code::DuplicateName, "the class `Object` is predefined")
                    .label(name.span, "declared again here")
                    .help("remove this declaration, or give the class another name"),
            );
        }
    }

    fn declare_library_class(&mut self, syntax: &'a ast::Class<'a>, library: &Imported) {
        let name = syntax.header.name;
        let class = self.add_class(name.symbol, Some(syntax));
        let native = match self.text(name) {
            _ if !library.is_native => None,
            "Bool" => Some(Native::Bool),
            "Int" => Some(Native::Int),
            "Double" => Some(Native::Double),
            _ => Some(Native::String),
        };
        self.program.classes[class].in_library = true;
        self.program.classes[class].native = native;
        self.program.natives.extend(native.map(|native| (native, class)));
        self.program.imports.extend(library.importers.iter().map(|&file| (file, class)));
        self.library_named.insert(name.symbol, class);
        let named = *self.program.class_named.entry(name.symbol).or_insert(class);
        if named != class
            && let Some(users) = self.classes[named].syntax
        {
            self.classes[named].doubtful = true;
            self.report_clash(users.header.name, library.cause);
        }
    }

    /// Enters a class with no bounds, superclass or members yet.
    fn add_class(&mut self, name: Symbol, syntax: Option<&'a ast::Class<'a>>) -> ClassId {
        let (id, types) = (self.classes.next_idx(), &self.program.types);
        let arity = syntax.map_or(0, |class| ast::items(class.header.generics).len());
        let params: Vec<_> = (0..arity as u32).map(|i| types.param(Param::Class(i))).collect();
        self.program.classes.push(Class {
            name,
            span: syntax.map(|class| class.header.name.span),
            generics: &[],
            self_type: types.class(id, &params),
            kind: ClassKind::Plain,
            superclass: None,
            interfaces: &[],
            all_interfaces: &[],
            lambda_method: None,
            depth: 0,
            subtree: 0..1,
            fields: &[],
            inherited_fields: 0,
            methods: &[],
            in_library: false,
            native: None,
        });
        self.classes.push(Declared {
            syntax,
            parent: None,
            type_params: &[],
            doubtful: syntax.is_some_and(|class| class.header.broken),
            doubtful_fields: syntax.is_some_and(|class| class.lacks_fields),
        })
    }

    /// Gives each class its parent and depth. Lists the classes, each after its parent.
    pub fn link_classes(&mut self) -> Vec<ClassId> {
        for (class, syntax) in self.declarations() {
            match self.written_parent(class, syntax.header) {
                Some(parent) => self.classes[class].parent = Some(parent),
                None => self.detach(class),
            }
        }
        let mut visits: IndexVec<ClassId, _> = index_vec![Visit::Unseen; self.classes.len()];
        visits[ClassId::OBJECT] = Visit::Done;
        let (mut downwards, mut path) = (Vec::new(), Vec::new());
        for mut class in self.classes.indices() {
            while visits[class] == Visit::Unseen {
                visits[class] = Visit::OnPath;
                path.push(class);
                class = self.classes[class].parent.unwrap_or(ClassId::OBJECT);
            }
            if visits[class] == Visit::OnPath {
                let cycle: Vec<_> = path.iter().copied().skip_while(|&c| c != class).collect();
                self.report_cycle(&cycle);
                cycle.into_iter().for_each(|member| self.detach(member));
            }
            while let Some(class) = path.pop() {
                visits[class] = Visit::Done;
                self.place_below_parent(class);
                downwards.push(class);
            }
        }
        self.number_subtrees(&downwards);
        downwards
    }

    fn number_subtrees(&mut self, downwards: &[ClassId]) {
        let parent = |class: ClassId| self.classes[class].parent.unwrap_or(ClassId::OBJECT);
        let mut sizes: IndexVec<ClassId, u32> = index_vec![1; self.classes.len()];
        downwards.iter().rev().for_each(|&class| sizes[parent(class)] += sizes[class]);
        // Each subtree grows to its size as the children of its root are placed.
        let classes = &mut self.program.classes;
        for &class in downwards {
            let start = classes[parent(class)].subtree.end;
            classes[parent(class)].subtree.end += sizes[class];
            classes[class].subtree = start..start + 1;
        }
    }

    fn written_parent(&mut self, class: ClassId, header: &ast::Header<'a>) -> Option<ClassId> {
        let Some(superclass) = header.superclass else { return Some(ClassId::OBJECT) };
        let mut scope = self.empty_scope(Some(class));
        let error = self.program.types.error();
        scope.params.extend(ast::items(header.generics).iter().map(|p| (p.name.symbol, error)));
        let parent = self.find_class(superclass.name, &scope, Some(Need::Superclass))?;
        if self.program[parent].native.is_some() {
            let name = self.text(superclass.name);
            self.diagnostics.push(
                Diagnostic::new(Code::NativeClass, format!("`{name}` can't be extended"))
                    .label(superclass.name.span, "a native class")
                    .help(format!("keep a value of `{name}` in a field instead")),
            );
            return None;
        }
        Some(parent)
    }

    /// Puts a class whose superclass is at fault directly under `Object`.
    fn detach(&mut self, class: ClassId) {
        self.classes[class].parent = Some(ClassId::OBJECT);
        self.classes[class].doubtful = true;
    }

    fn place_below_parent(&mut self, class: ClassId) {
        let Declared { syntax: Some(syntax), parent: Some(parent), .. } = self.classes[class]
        else {
            return;
        };
        self.classes[class].doubtful |= self.classes[parent].doubtful;
        let mut depth = self.program[parent].depth + 1;
        if depth > limits::HIERARCHY_DEPTH {
            if !self.classes[class].doubtful {
                let (name, limit) = (syntax.header.name, limits::HIERARCHY_DEPTH);
                let message = format!("`{}` has more than {limit} superclasses", self.text(name));
                let error = Diagnostic::new(Code::HierarchyTooDeep, message);
                self.diagnostics.push(error.label(name.span, "the limit is reached here"));
            }
            self.detach(class);
            depth = 1;
        }
        self.program.classes[class].depth = depth;
        if self.classes[class].doubtful {
            self.doubt_members(syntax);
        }
    }

    /// Resolves the bounds and the supertype of each class.
    pub fn resolve_headers(&mut self) {
        for (class, syntax) in self.declarations() {
            let header = syntax.header;
            let mut scope = self.empty_scope(Some(class));
            let generics = self.declare_generics(header.generics, Param::Class, &mut scope);
            let superclass = self.supertype(class, header, &scope);
            self.program.classes[class].generics = generics;
            self.program.classes[class].superclass = Some(superclass);
            self.classes[class].type_params = self.arena.alloc_slice_fill_iter(scope.params);
        }
    }

    fn supertype(
        &mut self,
        class: ClassId,
        header: &ast::Header<'a>,
        scope: &TypeScope<'a>,
    ) -> Written<'a> {
        let parent = self.classes[class].parent.unwrap_or(ClassId::OBJECT);
        let was_detached = parent == ClassId::OBJECT && self.classes[class].doubtful;
        let ty = match header.superclass {
            Some(written) if !was_detached => self.apply(parent, written, scope),
            _ => self.program.types.object(),
        };
        Written { ty, span: header.superclass.map_or(header.name.span, |written| written.span) }
    }

    #[cold]
    fn report_cycle(&mut self, cycle: &[ClassId]) {
        const SHOWN: usize = 8;
        let name = self.program.class_name(cycle[0]);
        let mut error =
            Diagnostic::new(Code::InheritanceCycle, format!("`{name}` inherits from itself"));
        let headers = cycle.iter().filter_map(|&class| Some(self.classes[class].syntax?.header));
        for (header, superclass) in headers.filter_map(|h| Some((h, h.superclass?))).take(SHOWN) {
            let (below, above) = (self.text(header.name), self.text(superclass.name));
            error = error.label(superclass.span, format!("`{below}` extends `{above}`"));
        }
        self.diagnostics.push(error.note("every chain of superclasses must end at `Object`"));
    }

    #[cold]
    fn report_clash(&mut self, class: Ident, cause: Cause) {
        let (name, what) = (self.text(class), cause.what);
        let why = match cause.through {
            None => format!("{what} brings in `std.{name}`"),
            Some(other) => format!("{what} brings in `std.{other}`, which needs `std.{name}`"),
        };
        self.diagnostics.push(
            Diagnostic::new(Code::ImportClash, format!("`{name}` clashes with `std.{name}`"))
                .label(class.span, "your class")
                .label(cause.span, why)
                .help(format!("rename your class, or remove it and use the library's `{name}`")),
        );
    }
}
