//! Changes to a program that may make it ill typed.

use fastrand::Rng;

use super::model::{ClassKind, Expr, FUNCTION, Form, Kind, Program, Type};
use super::{Generator, Size};

impl Generator {
    /// Changes one expression, or the type of one field. Names and declarations stay right, but
    /// annotations may make no sense any more.
    pub(super) fn mutate(&mut self) {
        self.change(
            |this| if this.percent(20) { this.retype_field() } else { this.rewrite_expr() },
        );
    }

    /// Changes one thing in a program that keeps all of its annotations.
    pub(super) fn mutate_annotated(&mut self) {
        self.change(|this| match this.rng.u32(..100) {
            0..35 => this.replace_type(),
            35..70 => this.replace_expr(),
            70..80 => this.retype_field(),
            _ => this.change_declaration(),
        });
    }

    /// The library is not printed, so it stays as it is.
    fn change(&mut self, edit: fn(&mut Self) -> Option<()>) {
        let before = self.program.clone();
        self.attempt(20, |this| {
            this.program = before.clone();
            edit(this)?;
            (this.program != before
                && this.program.is_in_order()
                && this.program.class(FUNCTION) == before.class(FUNCTION))
            .then_some(())
        })
        .unwrap_or_else(|| self.program = before);
    }

    fn retype_field(&mut self) -> Option<()> {
        let class = self.rng.usize(..self.program.classes.len());
        let field = self.pick(0..self.program.classes[class].fields.len())?;
        let scope = self.program.classes[class].generics.clone();
        self.program.classes[class].fields[field].1 = self.any_type(&scope);
        Some(())
    }

    fn rewrite_expr(&mut self) -> Option<()> {
        let original = self.program.clone();
        self.edit_expr(|expr, rng| rewrite(&original, expr, rng))
    }

    /// By a part of it, by the first parameter or by `this`.
    fn replace_expr(&mut self) -> Option<()> {
        let leaves = [Kind::This, Kind::Var(0)].map(Expr::leaf);
        self.edit_expr(|expr, rng| {
            rng.choice([free_parts(expr), leaves.iter().collect()].concat()).cloned()
        })
    }

    fn edit_expr(&mut self, edit: impl Fn(&Expr, &mut Rng) -> Option<Expr>) -> Option<()> {
        let mut count = 0;
        self.program.visit_exprs(&mut |_| count += 1);
        let mut before = self.pick(0..count)?;
        let rng = &mut self.rng;
        self.program.visit_exprs(&mut |expr| {
            if before == 0 && !expr.is_statement() {
                *expr = edit(expr, rng).unwrap_or_else(|| expr.clone());
            }
            before -= 1;
        });
        Some(())
    }

    fn replace_type(&mut self) -> Option<()> {
        let (replacement, mut count) = (self.any_type(&[]), 0);
        self.program.visit_types(&mut |_| count += 1);
        let mut before = self.pick(0..count)?;
        self.program.visit_types(&mut |ty| {
            if before == 0 {
                *ty = replacement.clone();
            }
            before -= 1;
        });
        Some(())
    }

    fn change_declaration(&mut self) -> Option<()> {
        let (rng, count) = (&mut self.rng, self.program.classes.len());
        let class = &mut self.program.classes[rng.usize(..count)];
        let method = rng.choice(0..class.methods.len());
        match rng.u32(..4) {
            0 => drop(class.methods.remove(method?)),
            1 => drop(class.interfaces.pop()?),
            2 if class.kind != ClassKind::Interface => {
                class.kind =
                    rng.choice([ClassKind::Plain, ClassKind::Abstract, ClassKind::Final])?;
            }
            _ => class.methods[method?].form = rng.choice([Form::Abstract, Form::Instance])?,
        }
        Some(())
    }
}

/// The expression and its parts, but none that may name a lambda's parameter.
fn free_parts(expr: &Expr) -> Vec<&Expr> {
    let operands = expr.operands.iter().filter(|_| !matches!(expr.kind, Kind::Lambda(_)));
    [expr].into_iter().chain(operands.flat_map(free_parts)).collect()
}

/// Puts another member or `new` around the operands, or around the expression itself.
fn rewrite(program: &Program, expr: &Expr, rng: &mut Rng) -> Option<Expr> {
    let fields = program.classes.iter().flat_map(|class| &class.fields);
    let fields = fields.map(|&(name, _)| (Kind::Field(name), 1));
    let calls = program.methods().map(|(class, m)| match m.form {
        Form::Static => {
            (Kind::StaticCall(class.name, m.name, Vec::new()), m.signature.params.len())
        }
        _ => (Kind::Call(m.name, Vec::new()), 1 + m.signature.params.len()),
    });
    let news = program.classes.iter().filter(|class| class.can_be_made()).map(|class| {
        (Kind::New(Type::named(class.name)), program.fields(&class.this(), &class.generics).len())
    });
    let (kind, arity) = rng.choice(fields.chain(calls).chain(news).collect::<Vec<_>>())?;
    let parts = free_parts(expr);
    let operands = (0..arity).map(|_| rng.choice(&parts).map(|&part| part.clone()));
    Some(Expr::new(kind, operands.collect::<Option<_>>()?))
}

impl Program {
    /// Whether each class comes after its supertypes, so that none inherits from itself.
    pub(super) fn is_in_order(&self) -> bool {
        self.classes.iter().enumerate().all(|(at, class)| {
            class
                .supertypes()
                .all(|ty| self.classes[at..].iter().all(|later| later.name != ty.name))
        })
    }

    /// The program after one change, to a body, a field or a declaration.
    pub fn edited(&self, seed: u64, size: Size) -> Program {
        let mut generator = Generator { rng: Rng::with_seed(seed), size, program: self.clone() };
        match generator.percent(50) {
            true => generator.mutate(),
            false => generator.mutate_annotated(),
        }
        generator.program
    }

    /// The same program with its classes, and the methods of each, in another order.
    pub fn shuffled(&self, seed: u64) -> Program {
        let (mut rng, mut shuffled) = (Rng::with_seed(seed), self.clone());
        rng.shuffle(&mut shuffled.classes);
        shuffled.classes.iter_mut().for_each(|class| rng.shuffle(&mut class.methods));
        shuffled
    }
}
