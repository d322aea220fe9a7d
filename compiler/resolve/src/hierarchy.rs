//! Linking the classes into a tree under `Object`, with the interfaces above it.

use fgj_source::{Code, Diagnostic, Edit, limits};
use fgj_syntax::ast;
use fgj_types::{ClassId, ClassKind};
use index_vec::{IndexVec, index_vec};

use crate::resolver::Resolver;
use crate::types::{Need, TypeScope};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    OnPath,
    /// With the length of the longest chain of supertypes above it.
    Done(u32),
}

/// A supertype that a header names.
pub(crate) type Link<'a> = (ClassId, &'a ast::Type<'a>);

impl<'a> Resolver<'a> {
    /// Gives each class its parent, interfaces and depth. Lists the classes, each after its
    /// supertypes.
    pub fn link_classes(&mut self) -> Vec<ClassId> {
        for (class, syntax) in self.declarations() {
            self.link(class, syntax.header);
        }
        let mut visits: IndexVec<ClassId, _> = index_vec![Visit::Unseen; self.classes.len()];
        visits[ClassId::OBJECT] = Visit::Done(0);
        // Each class on the path, and how many of its links have been followed.
        let (mut downwards, mut path) = (Vec::new(), Vec::<(ClassId, usize)>::new());
        for start in self.classes.indices() {
            if visits[start] == Visit::Unseen {
                path.push((start, 0));
            }
            while let Some((class, followed)) = path.pop() {
                let Some(&(above, _)) = self.classes[class].links.get(followed) else {
                    visits[class] = Visit::Done(self.place(class, &visits));
                    downwards.push(class);
                    continue;
                };
                visits[class] = Visit::OnPath;
                path.push((class, followed + 1));
                match visits[above] {
                    Visit::Unseen => path.push((above, 0)),
                    Visit::OnPath => {
                        let first = path.iter().rposition(|&(member, _)| member == above);
                        self.break_cycle(&path[first.unwrap_or(0)..]);
                    }
                    Visit::Done(_) => {}
                }
            }
        }
        self.number_subtrees(&downwards);
        downwards
    }

    fn link(&mut self, class: ClassId, header: &ast::Header<'a>) {
        if header.broken {
            return;
        }
        let mut scope = self.empty_scope(Some(class));
        let error = self.program.types.error();
        scope.params.extend(ast::items(header.generics).iter().map(|p| (p.name.symbol, error)));
        let superclass = header.superclass.map(|ty| (ty, false));
        let mut links = Vec::new();
        for (ty, is_interface) in
            superclass.into_iter().chain(header.interfaces.iter().map(|&ty| (ty, true)))
        {
            match self.supertype_named(header, ty, is_interface, &scope) {
                Some(above) => links.push((above, ty)),
                None => self.classes[class].doubtful = true,
            }
        }
        self.classes[class].links = self.arena.alloc_slice_copy(&links);
    }

    fn supertype_named(
        &mut self,
        header: &ast::Header,
        ty: &ast::Type,
        is_interface: bool,
        scope: &TypeScope<'a>,
    ) -> Option<ClassId> {
        let above = self.find_class(ty.name, scope, Some(Need::Superclass))?;
        let (name, entry) = (self.text(ty.name), &self.program[above]);
        let error = match entry.kind {
            _ if entry.native.is_some() => {
                Diagnostic::new(Code::NativeClass, format!("`{name}` can't be extended"))
                    .label(ty.name.span, "a native class")
                    .help(format!("keep a value of `{name}` in a field instead"))
            }
            ClassKind::Interface if is_interface => return Some(above),
            ClassKind::Interface => {
                Diagnostic::new(Code::Interface, format!("`{name}` is an interface"))
                    .label(ty.name.span, "only a class can stand after `extends`")
                    .help(format!("write `implements {name}`"))
            }
            _ if is_interface => {
                let help = match header.is_interface {
                    true => "an interface extends only interfaces".to_owned(),
                    false => format!("write `extends {name}`"),
                };
                Diagnostic::new(Code::Interface, format!("`{name}` is a class"))
                    .label(ty.name.span, "an interface is needed here")
                    .help(help)
            }
            ClassKind::Final => {
                let message = format!("`{name}` is final, and can't be extended");
                let error = Diagnostic::new(Code::NotOverridable, message).label(ty.name.span, "");
                let modifier =
                    self.classes[above].syntax?.header.modifiers.find(ast::Modifier::Final)?;
                let removal = Edit::replace(modifier, "");
                self.diagnostics
                    .push(error.suggest(format!("remove `final` from `{name}`"), [removal]));
                return Some(above);
            }
            ClassKind::Plain | ClassKind::Abstract => return Some(above),
        };
        self.diagnostics.push(error);
        None
    }

    /// Puts a class whose supertypes are at fault directly under `Object`.
    fn detach(&mut self, class: ClassId) {
        self.classes[class].links = &[];
        self.classes[class].doubtful = true;
    }

    /// For a class whose supertypes are placed. Gives the length of the longest chain of them.
    fn place(&mut self, class: ClassId, visits: &IndexVec<ClassId, Visit>) -> u32 {
        let declared = self.classes[class];
        let Some(syntax) = declared.syntax else { return 0 };
        let mut height = 1;
        for &(above, _) in declared.links {
            self.classes[class].doubtful |= self.classes[above].doubtful;
            if let Visit::Done(above) = visits[above] {
                height = height.max(above + 1);
            }
        }
        if height > limits::HIERARCHY_DEPTH {
            if !self.classes[class].doubtful {
                let (name, limit) = (syntax.header.name, limits::HIERARCHY_DEPTH);
                let message = format!("`{}` has more than {limit} superclasses", self.text(name));
                let error = Diagnostic::new(Code::HierarchyTooDeep, message);
                self.diagnostics.push(error.label(name.span, "the limit is reached here"));
            }
            self.detach(class);
            height = 1;
        }
        let first = self.classes[class].links.first().map(|&(above, _)| above);
        let parent =
            first.filter(|&above| !self.program.is_interface(above)).unwrap_or(ClassId::OBJECT);
        self.classes[class].parent = Some(parent);
        self.program.classes[class].depth = self.program[parent].depth + 1;
        if self.classes[class].doubtful {
            self.doubt_members(syntax);
        }
        height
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

    /// The last link that each member has followed leads to the next one.
    #[cold]
    fn break_cycle(&mut self, cycle: &[(ClassId, usize)]) {
        const SHOWN: usize = 8;
        let name = self.program.class_name(cycle[0].0);
        let mut error =
            Diagnostic::new(Code::InheritanceCycle, format!("`{name}` inherits from itself"));
        for &(class, followed) in cycle.iter().take(SHOWN) {
            if let Some(&(_, ty)) = self.classes[class].links.get(followed - 1) {
                let (below, above) = (self.program.class_name(class), self.text(ty.name));
                error = error.label(ty.span, format!("`{below}` extends `{above}`"));
            }
        }
        self.diagnostics.push(error.note(match self.program.is_interface(cycle[0].0) {
            true => "no interface can be among its own supertypes",
            false => "every chain of superclasses must end at `Object`",
        }));
        cycle.iter().for_each(|&(member, _)| self.detach(member));
    }
}
