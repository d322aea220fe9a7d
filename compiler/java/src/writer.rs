//! The state of the translation, and types as Java writes them.

use fgj_check::Derivation;
use fgj_source::{Diagnostic, Span};
use fgj_syntax::{Ident, Symbol};
use fgj_types::{ClassId, MethodId, Param, Program, Scope, Ty, TyKind, TypeParam};

use crate::body::Pending;
use crate::limits;
use crate::names::{ClassNames, identifier};
use crate::outline::Outline;
use crate::pool::{Constant, Pool};

pub(crate) type Written = Result<(), Diagnostic>;

/// A parameter, a local or a field, with its name in Java.
#[derive(Clone)]
pub(crate) struct Variable<'a> {
    pub(crate) name: String,
    pub(crate) ty: Ty<'a>,
}

pub(crate) struct Writer<'w, 'a> {
    pub(crate) program: &'w Program<'a>,
    pub(crate) derivation: &'w Derivation<'a>,
    pub(crate) classes: &'w ClassNames,
    /// The file so far.
    pub(crate) text: String,
    /// Bytes in the files before this one.
    earlier: usize,
    pub(crate) indent: usize,
    pub(crate) pool: Pool<'a>,
    /// Whether each member is used through the class that declares it, which takes fewer constants.
    pub(crate) upcasts_receivers: bool,
    /// At most how much code the Java method that is being written has so far.
    pub(crate) code_bytes: usize,
    pub(crate) scope: Scope<'a>,
    type_params: Vec<String>,
    /// `None` is the main expression.
    pub(crate) body: Option<MethodId>,
    /// The variables in scope, by their positions.
    pub(crate) variables: Vec<Variable<'a>>,
    /// The names of the locals whose values are being written.
    pub(crate) declaring: Vec<String>,
    pub(crate) in_anonymous_class: bool,
    pub(crate) outline: Outline,
    pub(crate) pending: Vec<Pending<'a>>,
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
            indent: 1,
            pool: Pool::default(),
            upcasts_receivers: false,
            code_bytes: 0,
            scope: Scope::default(),
            type_params: Vec::new(),
            body: None,
            variables: Vec::new(),
            declaring: Vec::new(),
            in_anonymous_class: false,
            outline: Outline::default(),
            pending: Vec::new(),
        }
    }

    pub(crate) fn enter(&mut self, scope: Scope<'a>, body: Option<MethodId>) {
        (self.scope, self.body, self.type_params) = (scope, body, self.classes.type_params(scope));
        self.variables.clear();
    }

    /// The file of the class that is declared at `span`. `write` leaves its last brace open.
    pub(crate) fn file(
        &mut self,
        span: Span,
        write: impl Fn(&mut Self) -> Written,
    ) -> Result<String, Diagnostic> {
        let mut fits = Ok(());
        for upcasts_receivers in [false, true] {
            (self.text, self.pool, self.upcasts_receivers) =
                (String::new(), Pool::default(), upcasts_receivers);
            write(self)?;
            fits = limits::CONSTANTS.check(self.pool.entries(), span);
            if fits.is_ok() {
                break;
            }
        }
        self.push("}\n");
        self.earlier += self.text.len();
        fits.map(|()| std::mem::take(&mut self.text))
    }

    pub(crate) fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Starts a line.
    pub(crate) fn line(&mut self, text: &str) {
        self.text.extend(["\n", &"  ".repeat(self.indent), text]);
    }

    /// Notes the use of a member that has these types, through a class.
    pub(crate) fn refer(&mut self, through: ClassId, name: Symbol, shape: Vec<Ty<'a>>) {
        self.pool.add(Constant::Class(through));
        self.pool.add(Constant::Reference(through, name));
        self.pool.add(Constant::Name(name));
        self.pool.add(Constant::Member(name, shape.clone()));
        self.pool.add(Constant::Descriptor(shape));
    }

    pub(crate) fn refer_to_constructor(&mut self, class: ClassId, shape: Vec<Ty<'a>>) {
        self.pool.add(Constant::Constructor(class));
        self.pool.add(Constant::Descriptor(shape));
    }

    /// The types that decide on a method's descriptor.
    pub(crate) fn shape(&self, method: MethodId) -> Vec<Ty<'a>> {
        let of_class = self.program[self.program[method].class].generics.iter().map(|p| p.bound);
        self.derivation.signatures[method].types().chain(of_class).collect()
    }

    /// The code that loads a variable, whose number may not fit a byte.
    pub(crate) fn load_bytes(&self) -> usize {
        if self.variables.len() < usize::from(u8::MAX) { 2 } else { 4 }
    }

    /// The class that a type erases to.
    pub(crate) fn class_of(&self, ty: Ty<'a>) -> ClassId {
        self.scope.bound(ty).conjuncts()[0].as_class().map_or(ClassId::OBJECT, |(class, _)| class)
    }

    pub(crate) fn declare(&mut self, name: Ident, ty: Ty<'a>) {
        self.variables.push(Variable { name: self.unused_name(name), ty });
    }

    /// Java lets no variable hide another.
    pub(crate) fn unused_name(&self, name: Ident) -> String {
        let java = self.variable_name(name);
        let mut taken = self.variables.iter().map(|variable| &variable.name).chain(&self.declaring);
        if taken.any(|taken| *taken == java) {
            format!("{java}$v{}", name.span.start)
        } else {
            java
        }
    }

    pub(crate) fn variable_name(&self, name: Ident) -> String {
        self.classes.variable(&self.program.names[name.symbol])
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
            TyKind::Intersection(_) => self.nested_type(self.program.types.object(), depth, span),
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
        supertype.conjuncts().iter().enumerate().try_for_each(|(position, &part)| {
            self.push(if position == 0 { " extends " } else { " & " });
            self.ty(part, span)
        })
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
