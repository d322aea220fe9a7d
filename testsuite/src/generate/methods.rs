//! Random methods, and the main expression.

use super::Generator;
use super::bodies::Context;
use super::model::{
    Class, ClassKind, Expr, FUNCTION, Form, Kind, METHOD_NAMES, METHOD_PARAMS, Method, OBJECT,
    STATIC_NAMES, Scope, Signature, method_names, substitution,
};

const LEVELS: u8 = 4;

impl Generator {
    /// Supertypes get theirs first. Some methods take their result from a body, and the others
    /// get a body once every method can be called.
    pub(super) fn add_methods(&mut self) {
        let count = self.rng.usize(self.size.methods / 2 + 1..=self.size.methods);
        let classes = 0..self.program.classes.len();
        let owners: Vec<usize> = (0..count).map(|_| self.rng.usize(classes.clone())).collect();
        for owner in classes.clone() {
            if self.program.classes[owner].name != FUNCTION {
                for _ in owners.iter().filter(|&&other| other == owner) {
                    self.attempt(3, |this| this.add_method(owner));
                }
                self.add_required_overrides(owner);
            }
        }
        for owner in classes {
            (0..self.program.classes[owner].methods.len()).for_each(|at| self.add_body(owner, at));
        }
    }

    fn add_method(&mut self, owner: usize) -> Option<()> {
        let class = self.program.classes[owner].clone();
        let is_static = self.program.is_java && self.percent(15);
        let mut method =
            if is_static { self.declare_static() } else { self.declare_method(&class) }?;
        let is_first = self.program.methods().all(|(_, other)| other.name != method.name);
        let is_free = self.program.inherited(&class, method.name).is_none()
            && (is_first || !self.program.is_java);
        if is_free && method.form != Form::Abstract && self.percent(50) {
            let mut context = Context::of_method(&class, &method);
            context.has_all_methods = false;
            let (body, ty) = self.any_expr(&context, self.size.depth);
            method.signature.result = self.widen(&ty, &context.scope);
            method.body = if method.signature.result == ty { body } else { body.standing_alone() };
        }
        let name = method.name;
        self.program.classes[owner].methods.push(method);
        let is_on_one_level = |class: &Class| {
            let all = self.program.declarations(&class.this(), name, &class.generics);
            all.iter().all(|it| it.method.level == all[0].method.level)
        };
        let is_legal = method_names().all(|name| self.program.can_be_overridden(name))
            && self.program.classes.iter().all(is_on_one_level);
        if !is_legal {
            self.program.classes[owner].methods.pop();
        }
        is_legal.then_some(())
    }

    fn add_required_overrides(&mut self, owner: usize) {
        let class = self.program.classes[owner].clone();
        for name in method_names() {
            if self.program.must_override(&class, name)
                && let Some((inherited, signature)) = self.program.inherited(&class, name)
            {
                let method = self.without_body(name, Form::Instance, inherited.level, signature);
                self.program.classes[owner].methods.push(method);
            }
        }
    }

    fn add_body(&mut self, owner: usize, position: usize) {
        let class = self.program.classes[owner].clone();
        let method = &class.methods[position];
        let is_override = self.program.inherited(&class, method.name).is_some();
        let has_none = method.body == self.placeholder(method.name, &method.signature);
        if has_none && method.form != Form::Abstract && (is_override || self.percent(90)) {
            let mut context = Context::of_method(&class, method);
            context.family = (is_override && self.percent(50)).then_some(method.name);
            let (result, depth) = (&method.signature.result, self.size.depth);
            let recursive = context
                .family
                .and_then(|_| self.attempt(3, |this| this.call(&context, result, depth)));
            let body =
                recursive.or_else(|| self.attempt(3, |this| this.body(&context, result, depth)));
            self.program.classes[owner].methods[position].body =
                body.unwrap_or_else(|| method.body.clone());
        }
    }

    /// A body that has every type.
    fn placeholder(&self, name: char, signature: &Signature) -> Expr {
        if self.program.is_java { Expr::leaf(Kind::Throw) } else { signature.endless_body(name) }
    }

    fn without_body(&mut self, name: char, form: Form, level: u8, signature: Signature) -> Method {
        let body = self.placeholder(name, &signature);
        Method { name, form, signature, body, level, kept: self.rng.u8(..) }
    }

    fn declare_static(&mut self) -> Option<Method> {
        let is_free = |&name: &char| self.program.methods().all(|(_, method)| method.name != name);
        let name = STATIC_NAMES.chars().find(is_free)?;
        let (level, arity) = (self.rng.u8(..LEVELS), self.rng.usize(..=self.size.params));
        let signature = self.signature(&[], arity);
        Some(self.without_body(name, Form::Static, level, signature))
    }

    fn declare_method(&mut self, class: &Class) -> Option<Method> {
        let names = METHOD_NAMES.chars().take(self.size.names);
        let names: Vec<char> =
            names.filter(|&name| class.methods.iter().all(|m| m.name != name)).collect();
        let inherited =
            names.iter().copied().filter(|&name| self.program.inherited(class, name).is_some());
        let inherited: Vec<char> = inherited.collect();
        let name =
            self.pick(inherited).filter(|_| self.percent(50)).or_else(|| self.pick(names))?;
        let is_abstract = match class.kind {
            ClassKind::Interface => self.percent(if class.methods.is_empty() { 80 } else { 30 }),
            kind => kind == ClassKind::Abstract && self.percent(50),
        };
        let form = if is_abstract { Form::Abstract } else { Form::Instance };
        if let Some((name, level, signature)) = self.counterpart(class).filter(|_| self.percent(70))
        {
            return Some(self.without_body(name, form, level, signature));
        }
        let inherited = self.program.inherited(class, name).map(|(method, it)| (method.level, it));
        let (level, signature) = match inherited {
            Some((level, mut signature)) if self.percent(50) => {
                signature.result =
                    self.narrow(&signature.result, &class.scope(&signature.generics));
                (level, signature)
            }
            Some(inherited) => inherited,
            None => self.new_signature(class, name, is_abstract),
        };
        Some(self.without_body(name, form, level, signature))
    }

    /// The name, level and signature of a method that a subclass of `class` inherits from elsewhere.
    /// With a method like it, the two meet there.
    fn counterpart(&mut self, class: &Class) -> Option<(char, u8, Signature)> {
        let (program, mut found) = (&self.program, Vec::new());
        let is_new = |&name: &char| program.declarations(&class.this(), name, &[]).is_empty();
        for below in &program.classes {
            if program.supertypes(&below.this(), &[]).any(|ty| ty.name == class.name) {
                for name in METHOD_NAMES.chars().filter(is_new) {
                    let inherited = program.inherited(below, name);
                    let closed =
                        inherited.filter(|(_, signature)| !signature.mentions(&below.generics));
                    found.extend(closed.map(|(method, signature)| (name, method.level, signature)));
                }
            }
        }
        self.pick(found)
    }

    /// A level and a signature. An interface's abstract method is seldom generic, so that it has lambdas.
    fn new_signature(&mut self, class: &Class, name: char, is_abstract: bool) -> (u8, Signature) {
        let homonym = self.program.methods().find(|(_, method)| method.name == name);
        let arity =
            homonym.map(|(_, method)| method.signature.params.len()).filter(|_| self.percent(80));
        let arity = arity.unwrap_or_else(|| self.rng.usize(..=self.size.params));
        let for_lambdas = is_abstract && class.kind == ClassKind::Interface;
        let plain = self.attempt(if for_lambdas { 3 } else { 0 }, |this| {
            Some(this.signature(&class.generics, arity)).filter(|it| it.generics.is_empty())
        });
        (self.rng.u8(..LEVELS), plain.unwrap_or_else(|| self.signature(&class.generics, arity)))
    }

    fn signature(&mut self, outer: &Scope, arity: usize) -> Signature {
        let mut generics = self.generics(METHOD_PARAMS, outer);
        if self.program.is_java {
            self.intersect_bounds(&mut generics, outer);
        }
        let scope = [outer, &generics].concat();
        let params = (0..arity).map(|_| self.any_type(&scope)).collect();
        Signature { generics, params, result: self.any_type(&scope) }
    }

    pub(super) fn add_main(&mut self) {
        let (context, depth) = (Context::of_main(), self.size.depth);
        let call = self.attempt(8, |this| match this.program.is_java && this.percent(25) {
            true => this.static_call(&context, &OBJECT, depth),
            false => this.call(&context, &OBJECT, depth),
        });
        self.program.main = call.filter(|_| self.program.is_java || self.percent(85));
    }

    /// Gives one class a method `m`, and a method `n` that only calls `m`, without type arguments.
    /// The signature of `n` is near an instance of that of `m`, so the call may or may not be right.
    pub(super) fn add_forwarding_pair(&mut self) {
        let owner = self.rng.usize(..self.program.classes.len());
        let (class, arity) =
            (self.program.classes[owner].clone(), self.rng.usize(..=self.size.params));
        let (general, mut specific) =
            (self.signature(&class.generics, arity), self.signature(&class.generics, arity));
        let scope = class.scope(&specific.generics);
        if let Some(args) = self.type_args(&general.generics, &Vec::new(), &specific.params, &scope)
        {
            let instance = general.subst(&substitution(&general.generics, &args));
            for (param, wanted) in specific.params.iter_mut().zip(&instance.params) {
                if self.percent(80) {
                    *param = self.narrow(wanted, &scope);
                }
            }
            if self.percent(75) {
                specific.result = self.widen(&instance.result, &scope);
            }
        }
        let forward = Expr { kind: Kind::Call('m', Vec::new()), ..specific.endless_body('n') };
        let method = |name, body, signature| Method {
            name,
            form: Form::Instance,
            signature,
            body,
            level: 0,
            kept: 0,
        };
        self.program.classes[owner].methods =
            vec![method('m', general.endless_body('m'), general), method('n', forward, specific)];
    }
}
