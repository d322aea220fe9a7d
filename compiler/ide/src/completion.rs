//! Completing the name of a member after `.`.

use fgj_source::{Budget, Span};
use fgj_syntax::Symbol;
use fgj_types::{ClassId, Scope, Subst, Ty};
use rustc_hash::FxHashSet;

use crate::probe::{PROBE, Receiver};
use crate::{Analysis, Cancelled, Kind, show};

#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    pub kind: Kind,
    /// Its type or signature.
    pub detail: String,
}

impl Analysis<'_> {
    /// What may be written at `cursor`, the likeliest first. Nothing where no name belongs.
    pub fn candidates(
        &self,
        cursor: Span,
        budget: Budget,
    ) -> Result<Option<Vec<Candidate>>, Cancelled> {
        let before = &self.sources()[cursor.file].text[..cursor.start as usize];
        let receiver = fgj_syntax::receiver_before(cursor.file, before);
        receiver.map(|receiver| self.probe(receiver, budget, members)).transpose()
    }
}

/// The receiver's own members first, from its class upwards, and each name once.
fn members<'a>(analysis: &Analysis<'a>, receiver: Receiver<'a>) -> Vec<Candidate> {
    let program = analysis.program();
    let mut list = List { analysis, seen: FxHashSet::default(), candidates: Vec::new() };
    list.seen.extend(program.names.get(PROBE).map(|name| (name, Kind::Method)));
    for class in receiver.classes().flat_map(|class| program.all_ancestors(class)) {
        list.add_class(
            class,
            program.args_at(receiver.ty, class).map(|args| (args, receiver.scope)),
        );
    }
    analysis.narrowings(&receiver).into_iter().for_each(|class| list.add_class(class, None));
    list.candidates
}

struct List<'l, 'a> {
    analysis: &'l Analysis<'a>,
    seen: FxHashSet<(Symbol, Kind)>,
    candidates: Vec<Candidate>,
}

impl<'a> List<'_, 'a> {
    /// `instance` has the receiver's type arguments for the class, if they are known.
    fn add_class(&mut self, class: ClassId, instance: Option<(&[Ty<'a>], Scope<'a>)>) {
        let (program, signatures) =
            (self.analysis.program(), &self.analysis.typed.completion.signatures);
        for field in program[class].fields {
            self.add(field.name.symbol, Kind::Field, || match instance {
                Some((args, scope)) => {
                    show::ty(program, program.types.subst(field.ty.ty, Subst::class(args)), scope)
                }
                None => show::field(program, class, field),
            });
        }
        for &method in program[class].methods {
            self.add(program[method].name.symbol, Kind::Method, || {
                show::method(program, method, signatures[method])
            });
        }
    }

    fn add(&mut self, name: Symbol, kind: Kind, detail: impl FnOnce() -> String) {
        if self.seen.insert((name, kind)) {
            let name = self.analysis.program().names[name].to_owned();
            self.candidates.push(Candidate { name, kind, detail: detail() });
        }
    }
}
