//! The programs that are one step smaller than a given one. Most are not well typed.

use super::model::{BOOL, Expr, INT, Kind, Lambda, OBJECT, Program, STRING, Type};
use super::print::Style;

/// The boldest steps come first.
pub fn smaller(program: &Program) -> Box<dyn Iterator<Item = Program>> {
    let mut steps = Steps { program, found: Vec::new() };
    steps.edit(|p| p.main = None);
    steps.remove_declarations();
    steps.remove_parameters();
    steps.replace_exprs();
    steps.replace_types();
    let limit = weight(program);
    Box::new(steps.found.into_iter().filter(move |it| it.is_in_order() && weight(it) < limit))
}

/// Falls with every step, so that shrinking ends. `Object` is the simplest type.
fn weight(program: &Program) -> usize {
    [Style::Annotated, Style::Partial]
        .map(|style| program.print(style).replace("Object", "").len())
        .iter()
        .sum()
}

struct Steps<'p> {
    program: &'p Program,
    found: Vec<Program>,
}

impl Steps<'_> {
    fn edit(&mut self, edit: impl FnOnce(&mut Program)) {
        let mut copy = self.program.clone();
        edit(&mut copy);
        if copy != *self.program {
            self.found.push(copy);
        }
    }

    fn remove_declarations(&mut self) {
        let program = self.program;
        for (c, class) in program.classes.iter().enumerate().rev() {
            self.edit(|p| {
                p.classes.remove(c);
                p.classes
                    .iter_mut()
                    .for_each(|other| other.interfaces.retain(|ty| ty.name != class.name));
                p.visit_types(&mut |ty| {
                    if ty.name == class.name {
                        *ty = OBJECT;
                    }
                });
            });
            self.edit(|p| p.classes[c].is_reversed = false);
            (0..class.interfaces.len())
                .for_each(|at| self.edit(|p| drop(p.classes[c].interfaces.remove(at))));
            for (m, method) in class.methods.iter().enumerate() {
                self.edit(|p| drop(p.classes[c].methods.remove(m)));
                self.edit(|p| {
                    p.classes[c].methods[m].body = match p.is_java {
                        true => Expr::leaf(Kind::Throw),
                        false => method.signature.endless_body(method.name),
                    }
                });
                (0..8).for_each(|bit| self.edit(|p| p.classes[c].methods[m].kept &= !(1 << bit)));
            }
            let inherited = program.fields(&class.parent, &class.generics).len();
            for field in 0..class.fields.len() {
                self.edit(|p| {
                    p.classes[c].fields.remove(field);
                    remove_constructor_args(
                        p,
                        class.name,
                        inherited + field..inherited + field + 1,
                    );
                });
            }
            self.edit(|p| {
                p.classes[c].parent = OBJECT;
                remove_constructor_args(p, class.name, 0..inherited);
            });
        }
    }

    /// A parameter or type parameter goes from all methods of one name at once.
    fn remove_parameters(&mut self) {
        for (c, class) in self.program.classes.iter().enumerate() {
            for (index, generic) in class.generics.iter().enumerate() {
                self.edit(|p| {
                    p.classes[c].generics.remove(index);
                    p.visit_types(&mut |ty| remove_at(&mut ty.args, ty.name == class.name, index));
                    let mut own =
                        Program { classes: vec![p.classes[c].clone()], ..Program::default() };
                    own.visit_types(&mut |ty| *ty = ty.subst(&vec![(generic.name, OBJECT)]));
                    p.classes[c] = own.classes.remove(0);
                });
            }
        }
        for (_, method) in self.program.methods() {
            for index in 0..method.signature.generics.len() {
                self.edit(|p| {
                    p.methods_mut().for_each(|m| {
                        remove_at(&mut m.signature.generics, m.name == method.name, index)
                    });
                    p.visit_exprs(&mut |expr| {
                        if let Kind::Call(name, type_args) | Kind::StaticCall(_, name, type_args) =
                            &mut expr.kind
                        {
                            remove_at(type_args, *name == method.name, index);
                        }
                    });
                });
            }
            (0..method.signature.params.len())
                .for_each(|index| self.edit(|p| remove_param(p, method.name, index)));
        }
    }

    fn replace_exprs(&mut self) {
        let mut exprs = Vec::new();
        self.program.clone().visit_exprs(&mut |expr| exprs.push(expr.clone()));
        let first_class = Kind::New(Type::named('A'));
        let leaves = [Kind::This, Kind::Var(0), Kind::Var(1), Kind::Var(2), first_class];
        let literals = [INT, BOOL, STRING]
            .map(|ty| Kind::Literal(ty, 0))
            .into_iter()
            .filter(|_| self.program.is_java);
        let leaves: Vec<Expr> = leaves.into_iter().chain(literals).map(Expr::leaf).collect();
        for (position, expr) in
            exprs.iter().enumerate().rev().filter(|(_, expr)| !leaves.contains(expr))
        {
            let unannotated = Expr { kept: false, ..expr.clone() };
            for replacement in leaves.iter().chain(&expr.operands).chain([&unannotated]) {
                self.edit(|p| p.visit_exprs(&mut replace_nth(position, replacement)));
            }
        }
    }

    /// A type is replaced wherever it occurs, and then at each place by itself.
    fn replace_types(&mut self) {
        let mut types = Vec::new();
        self.program.clone().visit_types(&mut |ty| types.push(ty.clone()));
        for (position, old) in types.iter().enumerate().filter(|(_, ty)| **ty != OBJECT) {
            for new in [&OBJECT, &Type::named('A')].into_iter().chain(&old.args) {
                if !types[..position].contains(old) {
                    self.edit(|p| {
                        p.visit_types(&mut |ty| {
                            if ty == old {
                                *ty = new.clone()
                            }
                        })
                    });
                }
                self.edit(|p| p.visit_types(&mut replace_nth(position, new)));
            }
        }
    }
}

fn replace_nth<T: Clone>(position: usize, replacement: &T) -> impl FnMut(&mut T) {
    let mut positions = 0..;
    move |item| {
        if positions.next() == Some(position) {
            *item = replacement.clone();
        }
    }
}

fn remove_at<T>(items: &mut Vec<T>, applies: bool, index: usize) {
    if applies && index < items.len() {
        items.remove(index);
    }
}

/// From each `new` of the class or of a subclass.
fn remove_constructor_args(program: &mut Program, class: char, range: std::ops::Range<usize>) {
    let table = program.clone();
    program.visit_exprs(&mut |expr| {
        let inherits = matches!(&expr.kind, Kind::New(ty) if table.supertypes(ty, &[]).any(|ty| ty.name == class));
        range.clone().rev().for_each(|index| remove_at(&mut expr.operands, inherits, index));
    });
}

fn remove_param(program: &mut Program, name: char, index: usize) {
    for method in program.methods_mut().filter(|method| method.name == name) {
        remove_at(&mut method.signature.params, true, index);
        method.body.visit(&mut |expr| {
            if let Kind::Var(later)
            | Kind::Let(later, _)
            | Kind::Lambda(Lambda { first_var: later, .. }) = &mut expr.kind
            {
                *later -= usize::from(*later > index);
            }
        });
    }
    program.visit_exprs(&mut |expr| {
        let is_call = matches!(expr.kind, Kind::Call(called, _) if called == name);
        remove_at(&mut expr.operands, is_call, 1 + index);
        let is_static_call = matches!(expr.kind, Kind::StaticCall(_, called, _) if called == name);
        remove_at(&mut expr.operands, is_static_call, index);
    });
}
