//! Resolving the bounds and the supertypes in the headers of classes.

use fgj_source::{Code, Diagnostic};
use fgj_syntax::ast;
use fgj_types::{ClassId, Param, Ty, TypeParam, Written};

use crate::resolver::Resolver;

impl<'a> Resolver<'a> {
    /// `downwards` has each class after its supertypes.
    pub fn resolve_headers(&mut self, downwards: &[ClassId]) {
        for (class, syntax) in self.declarations() {
            self.check_class_modifiers(syntax.header);
            self.resolve_header(class, syntax.header);
        }
        for &class in downwards {
            let clashes = self.program.inherit_interfaces(class);
            if let Some(&clash) = clashes.first().filter(|_| !self.classes[class].doubtful) {
                self.report_two_instantiations(class, clash);
            }
        }
        for class in self.classes.indices() {
            self.program.classes[class].generics = self.order_bounds(self.program[class].generics);
        }
    }

    fn resolve_header(&mut self, class: ClassId, header: &ast::Header<'a>) {
        let mut scope = self.empty_scope(Some(class));
        let generics = self.declare_generics(header.generics, Param::Class, &mut scope);
        let span = header.superclass.map_or(header.name.span, |written| written.span);
        let mut superclass = Written { ty: self.program.types.object(), span };
        let mut interfaces: Vec<Written> = Vec::new();
        let links = self.classes[class].links;
        for (position, &(above, syntax)) in links.iter().enumerate() {
            let written = Written { ty: self.apply(above, syntax, &scope), span: syntax.span };
            let earlier = self.suggester.afford(&links[..position]).find(|link| link.0 == above);
            match earlier {
                Some(&(_, first)) => self.report_duplicate("interface", syntax.name, first.name),
                None if self.program.is_interface(above) => interfaces.push(written),
                None => superclass = written,
            }
        }
        let entry = &mut self.program.classes[class];
        (entry.generics, entry.superclass) = (generics, Some(superclass));
        entry.interfaces = self.arena.alloc_slice_copy(&interfaces);
        self.classes[class].type_params = self.arena.alloc_slice_fill_iter(scope.params);
    }

    /// Puts each intersection into its one form, which depends on the hierarchy.
    pub fn order_bounds(&self, generics: &'a [TypeParam<'a>]) -> &'a [TypeParam<'a>] {
        if generics.iter().all(|generic| generic.bound.conjuncts().len() == 1) {
            return generics;
        }
        self.arena.alloc_slice_fill_iter(generics.iter().map(|&generic| TypeParam {
            bound: self.program.intersection(generic.bound.conjuncts().iter().copied()),
            ..generic
        }))
    }

    #[cold]
    fn report_two_instantiations(&mut self, class: ClassId, [first, second]: [Ty<'a>; 2]) {
        let (program, entry) = (&self.program, &self.program[class]);
        let Some((interface, _)) = first.as_class() else { return };
        let (name, above) = (program.class_name(class), program.class_name(interface));
        let message = format!("`{name}` inherits `{above}` with two different type arguments");
        let mut error = Diagnostic::new(Code::TwoInstantiations, message);
        for ty in [second, first] {
            let mut direct = entry.superclass.iter().chain(entry.interfaces);
            let args = ty.as_class().map(|(_, args)| args);
            if let Some(direct) =
                direct.find(|direct| program.args_at(direct.ty, interface) == args)
            {
                let shown = program.show(ty, program.scope(class, &[]));
                error = error.label(direct.span, format!("this is a `{shown:.20}`"));
            }
        }
        self.diagnostics
            .push(error.help("make the type arguments agree, or leave one of them out"));
        self.classes[class].doubtful = true;
        self.classes[class].syntax.into_iter().for_each(|syntax| self.doubt_members(syntax));
    }
}
