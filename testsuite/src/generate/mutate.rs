//! Changes to a program that keep its names and declarations right, but maybe not its types.

use fastrand::Rng;

use super::Generator;
use super::model::{Expr, Kind, Program, Type};

impl Generator {
    /// Changes one expression, or the type of one field.
    pub(super) fn mutate(&mut self) {
        let before = self.program.clone();
        self.attempt(20, |this| {
            if this.percent(20) { this.retype_field() } else { this.rewrite_expr() }?;
            (this.program != before).then_some(())
        });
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
        let mut count = 0;
        self.program.visit_exprs(&mut |_| count += 1);
        let mut before = self.pick(0..count)?;
        let rng = &mut self.rng;
        self.program.visit_exprs(&mut |expr| {
            if before == 0 {
                *expr = rewrite(&original, expr, rng).unwrap_or_else(|| expr.clone());
            }
            before -= 1;
        });
        Some(())
    }
}

/// Puts another member or `new` around the operands, or around the expression itself.
fn rewrite(program: &Program, expr: &Expr, rng: &mut Rng) -> Option<Expr> {
    let fields = program.classes.iter().flat_map(|class| &class.fields);
    let fields = fields.map(|&(name, _)| (Kind::Field(name), 1));
    let calls = program
        .methods()
        .map(|(_, m)| (Kind::Call(m.name, Vec::new()), 1 + m.signature.params.len()));
    let news = program.classes.iter().map(|class| {
        (Kind::New(Type::named(class.name)), program.fields(&class.this(), &class.generics).len())
    });
    let (kind, arity) = rng.choice(fields.chain(calls).chain(news).collect::<Vec<_>>())?;
    let parts = expr.parts();
    let operands = (0..arity).map(|_| rng.choice(&parts).map(|&part| part.clone()));
    Some(Expr::new(kind, operands.collect::<Option<_>>()?))
}

impl Program {
    /// The same program with its classes, and the methods of each, in another order.
    pub fn shuffled(&self, seed: u64) -> Program {
        let (mut rng, mut shuffled) = (Rng::with_seed(seed), self.clone());
        rng.shuffle(&mut shuffled.classes);
        shuffled.classes.iter_mut().for_each(|class| rng.shuffle(&mut class.methods));
        shuffled
    }
}
