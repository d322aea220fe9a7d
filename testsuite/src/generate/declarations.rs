//! Random classes and method signatures.

use fastrand::Rng;

use super::bodies::Context;
use super::model::{
    CLASS_NAMES, CLASS_PARAMS, Class, Expr, FIELD_NAMES, Kind, METHOD_NAMES, METHOD_PARAMS, Method,
    OBJECT, Program, Signature, Type, substitution,
};
use super::{Generator, Size};

const LEVELS: u8 = 4;

impl Generator {
    /// Starts a program with classes that have fields, but no methods yet.
    pub(super) fn with_classes(seed: u64, size: Size) -> Self {
        let mut this = Self { rng: Rng::with_seed(seed), size, program: Program::default() };
        let count = this.rng.usize(size.classes / 2 + 1..=size.classes);
        for (index, name) in CLASS_NAMES.chars().take(count).enumerate() {
            let generics = if index == 0 { Vec::new() } else { this.generics(CLASS_PARAMS, &[]) };
            let (fields, methods) = (Vec::new(), Vec::new());
            this.program.classes.push(Class { name, generics, parent: OBJECT, fields, methods });
            this.bound_by_itself(index);
            this.choose_parent(index);
            this.add_fields(index);
        }
        this
    }

    /// Sometimes makes it `class C<X extends C<X>>`.
    fn bound_by_itself(&mut self, index: usize) {
        if self.percent(15) && self.program.classes[index].generics.len() == 1 {
            let class = &mut self.program.classes[index];
            class.generics[0].bound = class.this();
        }
    }

    /// The arguments of the superclass may mention the class, as in `Num extends Ord<Num>`.
    fn choose_parent(&mut self, index: usize) {
        let class = self.program.classes[index].clone();
        let Some(parent) = self.pick(0..index).filter(|_| self.percent(65)) else { return };
        let Class { name, generics, .. } = self.program.classes[parent].clone();
        for _ in 0..6 {
            let args = generics.iter().map(|_| match self.percent(20) {
                true => class.this(),
                false => self.unchecked_type(&class.generics, self.size.type_depth - 1),
            });
            let parent = Type { name, args: args.collect() };
            self.program.classes[index].parent = parent.clone();
            if self.program.is_well_formed(&parent, &class.generics) {
                return;
            }
        }
        self.program.classes[index].parent = OBJECT;
    }

    /// The first class has none, so that there are values.
    fn add_fields(&mut self, index: usize) {
        let class = self.program.classes[index].clone();
        for _ in 0..if index == 0 { 0 } else { self.rng.usize(..=2) } {
            let taken = self.program.fields(&class.this(), &class.generics);
            let free =
                FIELD_NAMES.chars().filter(|&name| taken.iter().all(|(other, _)| *other != name));
            let Some(name) = self.pick(free) else { return };
            let ty = self.any_type(&class.generics);
            if ty.name != class.name || self.percent(20) {
                self.program.classes[index].fields.push((name, ty));
            }
        }
    }

    /// Superclasses get theirs first. Some methods take their result from a body, and the others
    /// get a body once every method can be called.
    pub(super) fn add_methods(&mut self) {
        let count = self.rng.usize(self.size.methods / 2 + 1..=self.size.methods);
        let mut owners: Vec<usize> =
            (0..count).map(|_| self.rng.usize(..self.program.classes.len())).collect();
        owners.sort_unstable();
        let mut without_body = Vec::new();
        for owner in owners {
            let class = self.program.classes[owner].clone();
            let Some((mut method, is_override)) = self.declare_method(&class) else { continue };
            if !is_override && self.percent(50) {
                let context = Context::of_method(&class, &method);
                let (body, ty) = self.any_expr(&context, self.size.depth);
                method.signature.result = self.widen(&ty, &context.scope);
                method.body = body;
            } else if is_override || self.percent(90) {
                without_body.push((owner, class.methods.len()));
            }
            self.program.classes[owner].methods.push(method);
        }
        for (owner, position) in without_body {
            let class = &self.program.classes[owner];
            let context = Context::of_method(class, &class.methods[position]);
            let result = class.methods[position].signature.result.clone();
            if let Some(body) =
                self.attempt(3, |this| this.expr(&context, &result, this.size.depth))
            {
                self.program.classes[owner].methods[position].body = body;
            }
        }
    }

    /// A method that only calls itself, and whether it is an override.
    fn declare_method(&mut self, class: &Class) -> Option<(Method, bool)> {
        let names = METHOD_NAMES.chars().take(self.size.names);
        let names: Vec<char> =
            names.filter(|&name| class.methods.iter().all(|m| m.name != name)).collect();
        let inherited =
            names.iter().copied().filter(|&name| self.program.inherited(class, name).is_some());
        let inherited: Vec<char> = inherited.collect();
        let name =
            self.pick(inherited).filter(|_| self.percent(50)).or_else(|| self.pick(names))?;

        let inherited = self
            .program
            .inherited(class, name)
            .map(|(method, signature)| (method.level, signature));
        let is_override = inherited.is_some();
        let (level, mut signature) = inherited.unwrap_or_else(|| {
            let homonym = self.program.methods().find(|(_, method)| method.name == name);
            let arity = homonym
                .map(|(_, method)| method.signature.params.len())
                .filter(|_| self.percent(80));
            let arity = arity.unwrap_or_else(|| self.rng.usize(..=self.size.params));
            (self.rng.u8(..LEVELS), self.signature(class, arity))
        });
        if is_override && self.percent(50) {
            signature.result = self.narrow(&signature.result, &class.scope(&signature.generics));
        }
        let body = signature.endless_body(name);
        Some((Method { name, signature, body, level, kept: self.rng.u8(..) }, is_override))
    }

    fn signature(&mut self, class: &Class, arity: usize) -> Signature {
        let generics = self.generics(METHOD_PARAMS, &class.generics);
        let scope = class.scope(&generics);
        let params = (0..arity).map(|_| self.any_type(&scope)).collect();
        Signature { generics, params, result: self.any_type(&scope) }
    }

    pub(super) fn add_main(&mut self) {
        let context = Context::of_main();
        let call = self.attempt(8, |this| this.call(&context, &OBJECT, this.size.depth));
        self.program.main = call.filter(|_| self.percent(85));
    }

    /// Gives one class a method `m`, and a method `n` that only calls `m`, without type arguments.
    /// The signature of `n` is near an instance of that of `m`, so the call may or may not be right.
    pub(super) fn add_forwarding_pair(&mut self) {
        let owner = self.rng.usize(..self.program.classes.len());
        let (class, arity) =
            (self.program.classes[owner].clone(), self.rng.usize(..=self.size.params));
        let (general, mut specific) =
            (self.signature(&class, arity), self.signature(&class, arity));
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
        let method = |name, body, signature| Method { name, signature, body, level: 0, kept: 0 };
        self.program.classes[owner].methods =
            vec![method('m', general.endless_body('m'), general), method('n', forward, specific)];
    }
}
