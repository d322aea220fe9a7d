//! Random class headers and fields.

use fastrand::Rng;

use super::model::{
    APPLY, CLASS_NAMES, CLASS_PARAMS, Class, ClassKind, Expr, FIELD_NAMES, FUNCTION, Form, Generic,
    Kind, Method, OBJECT, Program, Signature, Type,
};
use super::{Generator, Size};

impl Generator {
    /// Starts a program with classes that have fields, but no methods yet. Each comes after its
    /// supertypes. The first is plain and has no fields, so that there are values.
    pub(super) fn with_classes(seed: u64, size: Size) -> Self {
        let program = Program { is_java: size.is_java(), ..Program::default() };
        let mut this = Self { rng: Rng::with_seed(seed), size, program };
        let count = this.rng.usize(size.classes / 2 + 1..=size.classes);
        this.program.classes.push(Class::empty('A'));
        if size.is_java() && size.classes >= Size::LARGE.classes && this.percent(40) {
            this.program.classes.push(Class::function());
        }
        for name in CLASS_NAMES.chars().take(count).skip(1) {
            let (index, generics) = (this.program.classes.len(), this.generics(CLASS_PARAMS, &[]));
            let (kind, is_reversed) = (this.class_kind(), size.is_java() && this.percent(30));
            this.program.classes.push(Class { generics, kind, is_reversed, ..Class::empty(name) });
            this.bound_by_itself(index);
            this.choose_interfaces(index);
            if kind != ClassKind::Interface {
                this.choose_parent(index);
                this.add_fields(index);
            }
        }
        this
    }

    fn class_kind(&mut self) -> ClassKind {
        match self.rng.u32(..100) {
            _ if !self.program.is_java => ClassKind::Plain,
            0..42 => ClassKind::Interface,
            42..54 => ClassKind::Abstract,
            54..64 => ClassKind::Final,
            _ => ClassKind::Plain,
        }
    }

    /// Sometimes gives it a self type: `class C<X extends C<X>>`.
    fn bound_by_itself(&mut self, index: usize) {
        if self.percent(35) && self.program.classes[index].generics.len() == 1 {
            let class = &mut self.program.classes[index];
            class.generics[0].bound = class.this();
        }
    }

    fn choose_parent(&mut self, index: usize) {
        let can_be_extended =
            |class: &Class| matches!(class.kind, ClassKind::Plain | ClassKind::Abstract);
        if self.percent(70) {
            self.choose_supertype(index, can_be_extended, |class, parent| class.parent = parent);
        }
    }

    fn choose_interfaces(&mut self, index: usize) {
        for _ in 0..self.rng.usize(..=4) {
            let is_interface = |class: &Class| class.kind == ClassKind::Interface;
            self.choose_supertype(index, is_interface, |class, interface| {
                class.interfaces.retain(|other| other.name != interface.name);
                class.interfaces.push(interface);
            });
        }
    }

    /// Its arguments may mention the class, as in `Num extends Ord<Num>`.
    fn choose_supertype(
        &mut self,
        index: usize,
        fits: fn(&Class) -> bool,
        add: fn(&mut Class, Type),
    ) {
        let class = self.program.classes[index].clone();
        let earlier = self.program.classes[..index].iter().filter(|class| fits(class));
        let Some(above) = self.pick(earlier.cloned().collect::<Vec<_>>()) else { return };
        for _ in 0..6 {
            let args = above.generics.iter().map(|generic| {
                match self.percent(if generic.bound == above.this() { 60 } else { 20 }) {
                    true => class.this(),
                    false => self.unchecked_type(&class.generics, self.size.type_depth - 1),
                }
            });
            let supertype = Type { name: above.name, args: args.collect() };
            add(&mut self.program.classes[index], supertype);
            let (program, changed) = (&self.program, &self.program.classes[index]);
            if changed.supertypes().all(|ty| program.is_well_formed(ty, &class.generics))
                && program.has_one_instantiation(&class.this(), &class.generics)
            {
                return;
            }
            self.program.classes[index] = class.clone();
        }
    }

    /// Some are of a supertype at other arguments, as in `Map<X, Y> extends Parser<Y> { Parser<X> f; }`.
    fn add_fields(&mut self, index: usize) {
        let class = self.program.classes[index].clone();
        for _ in 0..self.rng.usize(..=2) {
            let taken = self.program.fields(&class.this(), &class.generics);
            let free =
                FIELD_NAMES.chars().filter(|&name| taken.iter().all(|(other, _)| *other != name));
            let Some(name) = self.pick(free) else { return };
            let generic = class.supertypes().filter(|ty| !ty.args.is_empty());
            let relative = self.pick(generic).filter(|_| self.percent(40)).and_then(|above| {
                let generics = self.program.class(above.name)?.generics.clone();
                let args =
                    self.type_args(&generics, &Vec::new(), &class.this().args, &class.generics)?;
                Some(Type { name: above.name, args })
            });
            let ty = relative.unwrap_or_else(|| self.any_type(&class.generics));
            if ty.name != class.name || self.percent(20) {
                self.program.classes[index].fields.push((name, ty));
            }
        }
    }
}

impl Class {
    fn empty(name: char) -> Class {
        Class {
            name,
            kind: ClassKind::Plain,
            generics: Vec::new(),
            parent: OBJECT,
            interfaces: Vec::new(),
            fields: Vec::new(),
            is_reversed: false,
            methods: Vec::new(),
        }
    }

    /// `java.util.function.Function`
    fn function() -> Class {
        let generics = CLASS_PARAMS.chars().map(|name| Generic { name, bound: OBJECT }).collect();
        let [param, result] = ['X', 'Y'].map(Type::named);
        let signature = Signature { generics: Vec::new(), params: vec![param], result };
        let body = Expr::leaf(Kind::Throw);
        let apply =
            Method { name: APPLY, form: Form::Abstract, signature, body, level: 0, kept: u8::MAX };
        Class {
            kind: ClassKind::Interface,
            generics,
            methods: vec![apply],
            ..Class::empty(FUNCTION)
        }
    }
}
