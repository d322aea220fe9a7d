//! Whether one program is a completion of another: the same classes and bodies, with every
//! annotation of the source kept.

use fgj_source::{Code, Diagnostic, Sources, Span};
use fgj_syntax::Ident;
use fgj_types::{
    Binder, Class, ClassId, Expr, ExprKind, Method, Program, Ty, TyKind, TypeArgs, TypeParam,
    Written,
};

/// How `completed` fails to be a completion of `source`, at most once a declaration. Layout,
/// sugar, a canonical constructor, the order of classes and methods, and the names of type parameters don't count.
///
/// Neither program may have errors. The labels point into the files of `completed`, and `start` is
/// the place for what it lacks. The places in `source_files` are given as notes.
pub fn differences(
    completed: &Program,
    start: Span,
    source: &Program,
    source_files: &Sources,
) -> Vec<Diagnostic> {
    let mut comparison = Comparison { completed, source, found: Vec::new() };
    comparison.programs(start);
    let diagnostic = |Difference { what, here, there }| {
        let message = "this is not a completion of the source";
        let error = Diagnostic::new(Code::NotACompletion, message).label(here, what);
        match there {
            Some(there) => error.note(format!("compare {}", source_files.location(there))),
            None => error,
        }
    };
    comparison.found.sort_by_key(|difference| difference.here);
    comparison.found.into_iter().map(diagnostic).collect()
}

struct Difference {
    what: String,
    here: Span,
    there: Option<Span>,
}

type Compared = Result<(), Difference>;

fn require(same: bool, what: &str, here: Span, there: Span) -> Compared {
    if same { Ok(()) } else { Err(Difference { what: what.to_owned(), here, there: Some(there) }) }
}

/// Each method takes a part of the completion, `new`, and then its counterpart, `old`.
struct Comparison<'p, 'c, 's> {
    completed: &'p Program<'c>,
    source: &'p Program<'s>,
    found: Vec<Difference>,
}

/// The user's class of this name.
fn class_named<'p, 'a>(program: &'p Program<'a>, name: &str) -> Option<&'p Class<'a>> {
    let class = &program[*program.class_named.get(&program.names.get(name)?)?];
    (!class.in_library).then_some(class)
}

fn method_named<'p, 'a>(
    program: &'p Program<'a>,
    class: &Class,
    name: &str,
) -> Option<&'p Method<'a>> {
    let key = (class.self_type.as_class()?.0, program.names.get(name)?);
    Some(&program[*program.declared_method.get(&key)?])
}

/// The classes that the user declares, each with the place of its name.
fn users_classes<'p, 'a>(program: &'p Program<'a>) -> impl Iterator<Item = (&'p Class<'a>, Span)> {
    program.classes.iter().filter(|class| !class.in_library).filter_map(|c| Some((c, c.span?)))
}

impl Comparison<'_, '_, '_> {
    fn programs(&mut self, start: Span) {
        let (completed, source) = (self.completed, self.source);
        for (new, here) in users_classes(completed) {
            let name = &completed.names[new.name];
            match class_named(source, name) {
                Some(old) => self.classes(new, old, here),
                None => self.added(&format!("class `{name}`"), here),
            }
        }
        for (old, there) in users_classes(source) {
            let name = &source.names[old.name];
            if class_named(completed, name).is_none() {
                self.lacking(&format!("class `{name}`"), start, there);
            }
        }
        match (completed.main, source.main) {
            (Some(new), Some(old)) => self.found.extend(self.exprs(new, old).err()),
            (Some(new), None) => self.added("main expression", new.span),
            (None, Some(old)) => self.lacking("main expression", start, old.span),
            (None, None) => {}
        }
    }

    fn added(&mut self, what: &str, here: Span) {
        self.found.push(Difference {
            what: format!("the source has no {what}"),
            here,
            there: None,
        });
    }

    fn lacking(&mut self, what: &str, here: Span, there: Span) {
        let what = format!("the {what} of the source is missing");
        self.found.push(Difference { what, here, there: Some(there) });
    }

    fn classes(&mut self, new: &Class, old: &Class, here: Span) {
        let (completed, source) = (self.completed, self.source);
        self.found.extend(self.headers(new, old, here, old.span.unwrap_or(here)).err());
        for method in new.methods.iter().map(|&method| &completed[method]) {
            let name = &completed.names[method.name.symbol];
            match method_named(source, old, name) {
                Some(original) => self.found.extend(self.methods(method, original).err()),
                None => self.added(&format!("method `{name}` in this class"), method.name.span),
            }
        }
        for method in old.methods.iter().map(|&method| &source[method]) {
            let name = &source.names[method.name.symbol];
            if method_named(completed, new, name).is_none() {
                self.lacking(&format!("method `{name}`"), here, method.name.span);
            }
        }
    }

    fn headers(&self, new: &Class, old: &Class, here: Span, there: Span) -> Compared {
        let same =
            new.generics.len() == old.generics.len() && self.extends(new.generics, old.generics);
        require(same, "the type parameters differ", here, there)?;
        if let Some((new, old)) = new.superclass.zip(old.superclass) {
            require(self.same_type(new.ty, old.ty), "the superclass differs", new.span, old.span)?;
        }
        require(new.kind == old.kind, "the source has another kind of class", here, there)?;
        require(
            new.interfaces.len() == old.interfaces.len(),
            "the interfaces differ",
            here,
            there,
        )?;
        for (new, old) in new.interfaces.iter().zip(old.interfaces) {
            require(self.same_type(new.ty, old.ty), "the interfaces differ", new.span, old.span)?;
        }
        require(new.fields.len() == old.fields.len(), "the number of fields differs", here, there)?;
        new.fields.iter().zip(old.fields).try_for_each(|(new, old)| {
            self.names(new.name, old.name)?;
            require(
                new.is_private == old.is_private,
                "the modifiers differ",
                new.name.span,
                old.name.span,
            )?;
            self.types(Some(new.ty), Some(old.ty), new.name.span)
        })
    }

    fn methods(&self, new: &Method, old: &Method) -> Compared {
        let (here, there) = (new.name.span, old.name.span);
        require(
            new.params.len() == old.params.len(),
            "the number of parameters differs",
            here,
            there,
        )?;
        let same = (new.is_static, new.is_private) == (old.is_static, old.is_private);
        require(same, "the modifiers differ", here, there)?;
        let generics = new.written.generics.unwrap_or_default();
        let kept = old.written.generics.unwrap_or_default();
        let is_closed = old.written.is_full() || old.written.generics.is_some_and(<[_]>::is_empty);
        let same = self.extends(generics, kept) && !(is_closed && generics.len() > kept.len());
        require(same, "the type parameters differ", here, there)?;
        self.types(new.written.result, old.written.result, here)?;
        for (position, (&param, &original)) in new.params.iter().zip(old.params).enumerate() {
            self.names(param, original)?;
            self.types(new.written.params[position], old.written.params[position], param.span)?;
        }
        self.exprs(new.body, old.body)
    }

    /// Whether `new` starts with parameters that have the bounds of `old`.
    fn extends(&self, new: &[TypeParam], old: &[TypeParam]) -> bool {
        new.len() >= old.len() && new.iter().zip(old).all(|(n, o)| self.same_type(n.bound, o.bound))
    }

    fn exprs(&self, new: &Expr, old: &Expr) -> Compared {
        let mut pending = vec![(new, old)];
        while let Some((mut new, old)) = pending.pop() {
            // A cast is how a completion gives a lambda its type.
            if let (ExprKind::Cast { operand, .. }, ExprKind::Lambda { .. }) = (new.kind, old.kind)
            {
                new = operand;
            }
            self.nodes(new, old)?;
            let first = pending.len();
            pending.extend(new.operands().zip(old.operands()));
            pending[first..].reverse();
        }
        Ok(())
    }

    fn nodes(&self, new: &Expr, old: &Expr) -> Compared {
        use ExprKind::*;
        let same = match (new.kind, old.kind) {
            (This, This)
            | (Conditional { .. }, Conditional { .. })
            | (Sequence { .. }, Sequence { .. })
            | (Skip, Skip)
            | (Abstract, Abstract) => true,
            (Operation { operator: new, .. }, Operation { operator: old, .. }) => new == old,
            (InstanceOf { class: new, .. }, InstanceOf { class: old, .. }) => {
                self.same_class(new, old)
            }
            (Throw { exception, message }, Throw { exception: old_exception, message: old }) => {
                self.names(exception, old_exception)?;
                message.is_some() == old.is_some()
            }
            (Let { local: new, .. }, Let { local: old, .. }) => return self.binders(new, old),
            (Lambda { params, .. }, Lambda { params: old, .. }) => {
                params.iter().zip(old).try_for_each(|(new, old)| self.binders(new, old))?;
                params.len() == old.len()
            }
            (StaticCall { method: new, .. }, StaticCall { method: old, .. })
                if !self.same_class(self.completed[new].class, self.source[old].class) =>
            {
                false
            }
            (Var(new), Var(old)) => new == old,
            // Printing tells -0.0 from 0.0, and `==` does not.
            (Literal { value: new, .. }, Literal { value: old, .. }) => {
                format!("{new:?}") == format!("{old:?}")
            }
            (Field { name: new, .. }, Field { name: old, .. }) => return self.names(new, old),
            (Cast { target: new, .. }, Cast { target: old, .. }) => {
                return self.types(Some(new), Some(old), new.span);
            }
            (
                Call { name, type_args, args, .. },
                Call { name: old_name, type_args: old_type_args, args: old_args, .. },
            )
            | (
                StaticCall { name, type_args, args, .. },
                StaticCall { name: old_name, type_args: old_type_args, args: old_args, .. },
            )
            | (
                New { name, type_args, args, .. },
                New { name: old_name, type_args: old_type_args, args: old_args, .. },
            ) => {
                self.names(name, old_name)?;
                self.type_args(type_args, old_type_args, name.span, old_name.span)?;
                args.len() == old_args.len()
            }
            _ => false,
        };
        require(same, "the source has another expression", new.span, old.span)
    }

    fn binders(&self, new: &Binder, old: &Binder) -> Compared {
        self.names(new.name, old.name)?;
        self.types(new.written, old.written, new.name.span)
    }

    fn same_class(&self, new: ClassId, old: ClassId) -> bool {
        self.completed.class_name(new) == self.source.class_name(old)
    }

    fn type_args(&self, new: TypeArgs, old: TypeArgs, here: Span, there: Span) -> Compared {
        let (new, Some(old)) = (new.unwrap_or_default(), old) else { return Ok(()) };
        require(new.len() == old.len(), "the number of type arguments differs", here, there)?;
        new.iter().zip(old).try_for_each(|(&new, &old)| self.types(Some(new), Some(old), here))
    }

    fn names(&self, new: Ident, old: Ident) -> Compared {
        let original = &self.source.names[old.symbol];
        if self.completed.names[new.symbol] == *original {
            return Ok(());
        }
        require(false, &format!("the source has `{original}`"), new.span, old.span)
    }

    fn types(&self, new: Option<Written>, old: Option<Written>, here: Span) -> Compared {
        let Some(old) = old else { return Ok(()) };
        let same = new.is_some_and(|new| self.same_type(new.ty, old.ty));
        require(same, "the source has another type", new.map_or(here, |new| new.span), old.span)
    }

    fn same_type(&self, new: Ty, old: Ty) -> bool {
        match (new.kind(), old.kind()) {
            (TyKind::Param(new), TyKind::Param(old)) => new == old,
            (TyKind::Class(new, new_args), TyKind::Class(old, old_args)) => {
                self.same_class(new, old)
                    && new_args.len() == old_args.len()
                    && new_args.iter().zip(old_args).all(|(&new, &old)| self.same_type(new, old))
            }
            // The order of conjuncts follows that of the classes.
            (TyKind::Intersection(new), TyKind::Intersection(old)) => {
                new.len() == old.len()
                    && new.iter().all(|&n| old.iter().any(|&o| self.same_type(n, o)))
            }
            _ => false,
        }
    }
}
