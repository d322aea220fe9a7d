//! Terms in source syntax.

use std::fmt::Write;

use fgj_source::limits;
use fgj_types::{Program, Scope, Ty};

use super::term::{Head, Term};

/// What is still to be written.
enum Piece<'t, 'a> {
    Text(&'t str),
    Type(Ty<'a>),
    Term(&'t Term<'a>),
}

impl<'a> Term<'a> {
    /// `None` if the text would be too long.
    pub(super) fn show(&self, program: &Program<'a>) -> Option<String> {
        let mut text = String::new();
        let mut pending = vec![Piece::Term(self)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Type(ty) if ty.size() > limits::TYPE_SIZE => return None,
                Piece::Type(ty) => write!(text, "{}", program.show(ty, Scope::default())).ok()?,
                Piece::Term(term) => {
                    if let Head::Primitive(primitive) = term.head() {
                        write!(text, "{}", primitive.literal()).ok()?;
                    }
                    let first = pending.len();
                    term.pieces(program, &mut pending);
                    pending[first..].reverse();
                }
            }
            if text.len() > limits::PRINTED_VALUE {
                return None;
            }
        }
        Some(text)
    }

    fn pieces<'t>(&'t self, program: &'t Program<'a>, pieces: &mut Vec<Piece<'t, 'a>>) {
        use Piece::{Text, Type};
        let operands = self.operands();
        match *self.head() {
            Head::Field(name) | Head::Call(name, _) => {
                let is_loose = matches!(operands[0].head(), Head::Cast { .. } | Head::Conditional);
                operands[0].enclosed_if(is_loose, pieces);
                pieces.extend([Text("."), Text(&program.names[name])]);
                if let Head::Call(_, type_args) = *self.head() {
                    if !type_args.is_empty() {
                        list("<", type_args.iter().copied().map(Type), ">", pieces);
                    }
                    list("(", operands[1..].iter().map(Piece::Term), ")", pieces);
                }
            }
            Head::New(ty) => {
                pieces.extend([Text("new "), Type(ty)]);
                list("(", operands.iter().map(Piece::Term), ")", pieces);
            }
            Head::Cast { target, .. } => {
                pieces.extend([Text("("), Type(target), Text(") ")]);
                operands[0].enclosed_if(matches!(operands[0].head(), Head::Conditional), pieces);
            }
            Head::Conditional => {
                operands[0].enclosed_if(matches!(operands[0].head(), Head::Conditional), pieces);
                pieces.extend([
                    Text(" ? "),
                    Piece::Term(&operands[1]),
                    Text(" : "),
                    Piece::Term(&operands[2]),
                ]);
            }
            Head::Primitive(_) => {}
        }
    }

    fn enclosed_if<'t>(&'t self, needed: bool, pieces: &mut Vec<Piece<'t, 'a>>) {
        if needed {
            list("(", [Piece::Term(self)].into_iter(), ")", pieces);
        } else {
            pieces.push(Piece::Term(self));
        }
    }
}

fn list<'t, 'a>(
    open: &'t str,
    items: impl Iterator<Item = Piece<'t, 'a>>,
    close: &'t str,
    pieces: &mut Vec<Piece<'t, 'a>>,
) {
    pieces.push(Piece::Text(open));
    for (position, item) in items.enumerate() {
        if position > 0 {
            pieces.push(Piece::Text(", "));
        }
        pieces.push(item);
    }
    pieces.push(Piece::Text(close));
}
