//! The state of the translation, and types as Java writes them.

use fgj_check::Derivation;
use fgj_source::{Diagnostic, Span};
use fgj_syntax::Ident;
use fgj_types::{Expr, ExprId, MethodId, Param, Program, Scope, Ty, TyKind, TypeParam};
use rustc_hash::FxHashSet;

use crate::limits;
use crate::names::{ClassNames, identifier};

pub(crate) type Written = Result<(), Diagnostic>;

pub(crate) struct Writer<'w, 'a> {
    pub(crate) program: &'w Program<'a>,
    pub(crate) derivation: &'w Derivation<'a>,
    pub(crate) classes: &'w ClassNames,
    /// The file so far.
    pub(crate) text: String,
    /// Bytes in the files before this one.
    earlier: usize,
    /// The members and literals that the file mentions.
    constants: FxHashSet<String>,
    pub(crate) scope: Scope<'a>,
    type_params: Vec<String>,
    /// `None` is the main expression.
    pub(crate) body: Option<MethodId>,
    /// The subexpressions of the body that get a method of their own.
    pub(crate) outlined: FxHashSet<ExprId>,
    /// Those that are called, but not written yet.
    pub(crate) pending: Vec<&'a Expr<'a>>,
}

impl<'w, 'a> Writer<'w, 'a> {
    pub(crate) fn new(
        program: &'w Program<'a>,
        derivation: &'w Derivation<'a>,
        classes: &'w ClassNames,
    ) -> Self {
        Self {
            program,
            derivation,
            classes,
            text: String::new(),
            earlier: 0,
            constants: FxHashSet::default(),
            scope: Scope::default(),
            type_params: Vec::new(),
            body: None,
            outlined: FxHashSet::default(),
            pending: Vec::new(),
        }
    }

    pub(crate) fn enter(&mut self, scope: Scope<'a>, body: Option<MethodId>) {
        (self.scope, self.body, self.type_params) = (scope, body, self.classes.type_params(scope));
    }

    /// Closes the class that is declared at `span`, and hands over its file.
    pub(crate) fn finish(&mut self, span: Span) -> Result<String, Diagnostic> {
        limits::CONSTANTS.check(std::mem::take(&mut self.constants).len(), span)?;
        self.push("}\n");
        self.earlier += self.text.len();
        Ok(std::mem::take(&mut self.text))
    }

    pub(crate) fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Writes something that takes room in the constant pool.
    pub(crate) fn constant(&mut self, text: String) {
        self.push(&text);
        self.constants.insert(text);
    }

    pub(crate) fn name(&self, name: Ident) -> String {
        identifier(&self.program.names[name.symbol])
    }

    /// Writes the items with commas between them.
    pub(crate) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Written,
    ) -> Written {
        items.into_iter().enumerate().try_for_each(|(position, item)| {
            self.push(if position == 0 { "" } else { ", " });
            write(self, item)
        })
    }

    pub(crate) fn ty(&mut self, ty: Ty<'a>, span: Span) -> Written {
        limits::TYPE_SIZE.check(ty.size() as usize, span)?;
        limits::OUTPUT.check(self.earlier + self.text.len(), span)?;
        self.nested_type(ty, 1, span)
    }

    fn nested_type(&mut self, ty: Ty<'a>, depth: usize, span: Span) -> Written {
        limits::TYPE_DEPTH.check(depth, span)?;
        match ty.kind() {
            TyKind::Class(class, args) => {
                self.text.push_str(&self.classes[class]);
                self.angled(args.iter(), |writer, &arg| writer.nested_type(arg, depth + 1, span))
            }
            TyKind::Param(param) => {
                self.type_param(param);
                Ok(())
            }
            _ => unreachable!("a checked program has no such type"),
        }
    }

    pub(crate) fn type_param(&mut self, param: Param) {
        let position = match param {
            Param::Class(index) => index as usize,
            Param::Method(index) => self.scope.class.len() + index as usize,
        };
        self.text.push_str(&self.type_params[position]);
    }

    /// `<X, Y extends N>`, or nothing.
    pub(crate) fn generics(
        &mut self,
        generics: &[TypeParam<'a>],
        param: fn(u32) -> Param,
        span: Span,
    ) -> Written {
        self.angled(generics.iter().enumerate(), |writer, (index, generic)| {
            writer.type_param(param(index as u32));
            writer.extends(generic.bound, span)
        })
    }

    pub(crate) fn extends(&mut self, supertype: Ty<'a>, span: Span) -> Written {
        if supertype.is_object() {
            return Ok(());
        }
        self.push(" extends ");
        self.ty(supertype, span)
    }

    /// A list in angle brackets, or nothing if it is empty.
    pub(crate) fn angled<T>(
        &mut self,
        items: impl ExactSizeIterator<Item = T>,
        write: impl FnMut(&mut Self, T) -> Written,
    ) -> Written {
        if items.len() > 0 {
            self.push("<");
            self.list(items, write)?;
            self.push(">");
        }
        Ok(())
    }
}
