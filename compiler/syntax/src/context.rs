//! What a token means where it stands. Settling that first keeps the grammar LR(1).
//!
//! | Text | Is | Or else |
//! |---|---|---|
//! | `if`, `static`, `interface`, ... | a keyword where the calculus allows no name | a name |
//! | `<` and `>` | brackets round types | comparisons |
//! | `(` | the start of a cast or of a lambda | a parenthesis |
//! | `-` before a digit | the sign of a literal | a subtraction |
//!
//! Each rule gives a program of the calculus the reading that it has there.

use rustc_hash::FxHashSet;

use crate::ast::Modifier;
use crate::lexer::Kind::{self, *};
use crate::lexer::Token;

/// The classes and type parameters of a program whose names start in lower case. Such a word is no
/// keyword: with `class static { }`, the method `static m(x)` has the result type `static`.
#[derive(Default)]
pub(crate) struct OddTypes<'t>(FxHashSet<&'t str>);

impl<'t> OddTypes<'t> {
    pub fn add_from(&mut self, text: &'t str, tokens: &[Token]) {
        let word = |token: &Token| &text[token.span.range()];
        let bytes = |token: &Token| &text.as_bytes()[token.span.range()];
        // How many `<` are open, in a list that declares type parameters.
        let mut depth = 0;
        for (at, pair) in tokens.windows(2).enumerate() {
            let is_class = |token: &Token| token.kind == Class || bytes(token) == b"interface";
            let declares = match (pair[0].kind, pair[1].kind) {
                (before, Less) => {
                    let opens = matches!(before, OpenBrace | CloseBrace | Semicolon)
                        || modifier(word(&pair[0])).is_some()
                        || at > 0 && is_class(&tokens[at - 1]);
                    depth += u32::from(opens || depth > 0);
                    false
                }
                (_, Greater) => {
                    depth = depth.saturating_sub(1);
                    false
                }
                (Less | Comma, Name) => depth == 1,
                (Class, Name) => true,
                (Name, Name) => is_class(&pair[0]) && !is_class(&pair[1]),
                (_, Name | Comma | Extends | Ampersand) => false,
                _ => {
                    depth = 0;
                    false
                }
            };
            if declares && word(&pair[1]).starts_with(char::is_lowercase) {
                self.0.insert(word(&pair[1]));
            }
        }
    }

    fn has(&self, word: &str) -> bool {
        !self.0.is_empty() && self.0.contains(word)
    }

    fn could_be_type(&self, word: &str) -> bool {
        !word.starts_with(char::is_lowercase) || is_primitive(word) || self.has(word)
    }
}

pub(crate) fn modifier(word: &str) -> Option<Modifier> {
    Some(match word {
        "public" => Modifier::Public,
        "protected" => Modifier::Protected,
        "private" => Modifier::Private,
        "abstract" => Modifier::Abstract,
        "final" => Modifier::Final,
        "static" => Modifier::Static,
        "default" => Modifier::Default,
        "strictfp" | "synchronized" | "transient" | "volatile" => Modifier::Inert,
        _ => return None,
    })
}

fn is_primitive(word: &str) -> bool {
    matches!(word, "int" | "double" | "boolean" | "long" | "short" | "byte" | "float" | "char")
}

/// Gives each token the kind that it has in its place, and joins those that make up one.
pub(crate) fn classify(text: &str, tokens: &mut Vec<Token>, odd_types: &OddTypes) {
    let mut reader = Reader {
        text,
        odd_types,
        tokens,
        done: 0,
        next: 0,
        braces: 0,
        classes: Vec::new(),
        parens: Vec::new(),
        angles: 0,
        scanned: 0,
    };
    while reader.next < reader.tokens.len() {
        reader.step();
    }
    let done = reader.done;
    tokens.truncate(done);
}

/// Works in place: `tokens[..done]` are classified, and `tokens[next..]` are still to be read.
struct Reader<'r> {
    text: &'r str,
    odd_types: &'r OddTypes<'r>,
    tokens: &'r mut [Token],
    done: usize,
    next: usize,
    braces: u32,
    /// For each open class, how many braces were open before it.
    classes: Vec<u32>,
    /// The positions of the open parentheses.
    parens: Vec<usize>,
    /// How many brackets round types are open.
    angles: u32,
    /// Each `<` before this position has been looked at by [`Self::find_type_lists`].
    scanned: usize,
}

impl<'r> Reader<'r> {
    fn word(&self, at: usize) -> &'r str {
        self.tokens.get(at).map_or("", |token| &self.text[token.span.range()])
    }

    /// The kind of the classified token before `at`. A file starts as if after a `;`.
    fn before(&self, at: usize) -> Kind {
        at.checked_sub(1).map_or(Semicolon, |previous| self.tokens[previous].kind)
    }

    fn ahead(&self, steps: usize) -> Kind {
        self.tokens.get(self.next + steps).map_or(Semicolon, |token| token.kind)
    }

    /// Whether no space stands between the token at `at` and the next.
    fn touches_next(&self, at: usize) -> bool {
        self.tokens.get(at + 1).is_some_and(|next| next.span.start == self.tokens[at].span.end)
    }

    /// In a body or in the main expression, as against a header, a field or a signature.
    fn in_code(&self) -> bool {
        self.classes.last().is_none_or(|&outer| self.braces > outer + 1)
    }

    fn step(&mut self) {
        let mut token = self.tokens[self.next];
        self.next += 1;
        match token.kind {
            Name if self.text.as_bytes()[token.span.start as usize].is_ascii_lowercase() => {
                token.kind = self.keyword(token).unwrap_or(Name);
            }
            At if self.ahead(0) == Name && self.word(self.next) != "interface" => {
                self.annotation(&mut token);
            }
            Minus if self.ahead(0) == Number && self.is_sign() => {
                token.kind = Number;
                self.join(&mut token);
            }
            Less if self.opens_types() => token.kind = OpenAngle,
            Greater if self.angles > 0 => token.kind = CloseAngle,
            _ => {}
        }
        match token.kind {
            // Java's `2.`, unless a member follows.
            Number
                if self.ahead(0) == Dot
                    && !matches!(self.ahead(1), Name | Less | Dot)
                    && self.touches_next(self.next - 1) =>
            {
                self.join(&mut token);
            }
            Class if self.before(self.done) != Dot => self.classes.push(self.braces),
            OpenAngle => self.angles += 1,
            CloseAngle => self.angles -= 1,
            OpenParen => {
                self.angles = 0;
                self.parens.push(self.done);
            }
            CloseParen => self.close_paren(),
            OpenBrace => (self.braces, self.angles) = (self.braces + 1, 0),
            CloseBrace => {
                self.braces = self.braces.saturating_sub(1);
                while self.classes.pop_if(|&mut outer| outer >= self.braces).is_some() {}
            }
            Semicolon => self.angles = 0,
            _ => {}
        }
        self.tokens[self.done] = token;
        self.done += 1;
    }

    fn join(&mut self, token: &mut Token) {
        token.span = token.span.to(self.tokens[self.next].span);
        self.next += 1;
    }

    fn keyword(&self, token: Token) -> Option<Kind> {
        let (previous, next) = (self.before(self.done), self.ahead(0));
        let may_be_keyword = matches!(next, Name | Less | At | Class | New | OpenParen)
            || matches!(previous, CloseBrace | Semicolon);
        if !may_be_keyword || matches!(previous, Dot | New | Class) {
            return None;
        }
        let word = &self.text[token.span.range()];
        let starts_statement = || {
            self.in_code()
                && self.braces > 0
                && matches!(previous, OpenBrace | CloseBrace | Semicolon | CloseParen | Else)
        };
        let kind = match word {
            "if" if next == OpenParen && starts_statement() => return Some(If),
            "else" if matches!(previous, CloseBrace | Semicolon) && starts_statement() => {
                return Some(Else);
            }
            "import" if next == Name && self.braces == 0 && self.classes.is_empty() => {
                return Some(Import);
            }
            "throw" if matches!(next, New | Name) && starts_statement() => Throw,
            "package" if next == Name && self.done == 0 => Package,
            "interface" if next == Name => Class,
            "implements" if next == Name => Implements,
            "throws" if next == Name && previous == CloseParen => Throws,
            "instanceof" if next == Name => InstanceOf,
            _ if matches!(next, Name | Less | At | Class) && modifier(word).is_some() => {
                Kind::Modifier
            }
            _ => return None,
        };
        (!self.odd_types.has(word)).then_some(kind)
    }

    /// `@a.b.C(..)` becomes one token, which ends with the name.
    fn annotation(&mut self, token: &mut Token) {
        token.kind = Kind::Modifier;
        self.join(token);
        while self.ahead(0) == Dot && self.ahead(1) == Name {
            self.next += 1;
            self.join(token);
        }
        if self.ahead(0) == OpenParen {
            let mut depth = 0;
            let mut rest = self.tokens[self.next..].iter().take_while(|t| t.kind != Semicolon);
            let last = rest.position(|token| {
                depth += i32::from(token.kind == OpenParen) - i32::from(token.kind == CloseParen);
                depth == 0
            });
            self.next += last.map_or(0, |last| last + 1);
        }
    }

    /// For a `-` before a number.
    fn is_sign(&self) -> bool {
        let follows_operand = match self.before(self.done) {
            Name | This | Number | String => true,
            CloseParen => self.cast_start(self.done - 1).is_none_or(|(_, kind)| kind != OpenCast),
            _ => false,
        };
        !follows_operand && self.touches_next(self.next - 1)
    }

    /// The position and kind of the `(`, if the `)` at `close` has only a type before it.
    fn cast_start(&self, close: usize) -> Option<(usize, Kind)> {
        let mut depth = 0;
        for at in (1..close).rev() {
            match self.tokens[at].kind {
                CloseAngle => depth += 1,
                OpenAngle => depth -= 1,
                Name if depth == 0 => {
                    let open = self.before(at);
                    return matches!(open, OpenParen | OpenCast).then_some((at - 1, open));
                }
                Name | Comma | Question | Extends | Super if depth > 0 => {}
                _ => break,
            }
        }
        None
    }

    fn close_paren(&mut self) {
        self.angles = 0;
        let Some(open) = self.parens.pop() else { return };
        if matches!(self.before(open), Name | CloseAngle | If | Super | This) {
            return;
        }
        if self.ahead(0) == Arrow {
            self.tokens[open].kind = OpenLambda;
        } else if self.cast_start(self.done).is_some() && self.operand_follows(open + 1) {
            self.tokens[open].kind = OpenCast;
        }
    }

    /// After `(T)`, whose name is at `name`.
    fn operand_follows(&self, name: usize) -> bool {
        let (word, has_arguments) = (self.word(name), name + 1 < self.done);
        match self.ahead(0) {
            _ if has_arguments => true,
            Name if self.ahead(1) == Name => {
                !matches!(self.word(self.next), "instanceof" | "import")
                    || self.word(self.next + 1) == "import"
            }
            Name | This | New | Number | String | OpenParen | Bang | Super | SingleQuoted => true,
            Plus | Minus if is_primitive(word) => true,
            Minus => {
                self.ahead(1) == Number
                    && self.touches_next(self.next)
                    && self.odd_types.could_be_type(word)
            }
            _ => false,
        }
    }

    /// For a `<` that no earlier search has marked.
    fn opens_types(&mut self) -> bool {
        let previous = self.before(self.done);
        if self.angles > 0 || !self.in_code() || previous == Dot {
            return true;
        }
        if previous == Name && self.before(self.done - 1) == New {
            return true;
        }
        let at = self.next - 1;
        if at >= self.scanned && matches!(previous, Name | OpenBrace | CloseBrace | Semicolon) {
            self.find_type_lists(at);
        }
        self.tokens[at].kind == OpenAngle
    }

    /// Marks each `<` from `start` on that has only types between it and its `>`. Of Java's
    /// expressions, `f(a < b, c > d)` looks like that too, and is told apart by its names.
    fn find_type_lists(&mut self, start: usize) {
        struct Open {
            at: usize,
            has_comma: bool,
            has_variable: bool,
        }
        let mut open: Vec<Open> = Vec::new();
        for at in start..self.tokens.len() {
            self.scanned = at;
            let (kind, previous) = (self.tokens[at].kind, self.before(at));
            match (kind, open.last_mut()) {
                (Less, _) => open.push(Open { at, has_comma: false, has_variable: false }),
                (Greater, Some(list)) => {
                    if !(list.has_comma && list.has_variable) || self.parens.is_empty() {
                        self.tokens[list.at].kind = OpenAngle;
                    }
                    open.pop();
                }
                (Comma, Some(list)) => list.has_comma = true,
                (Name, Some(list)) => {
                    list.has_variable |= !self.odd_types.could_be_type(self.word(at));
                }
                (Question, Some(_)) if matches!(previous, Less | Comma) => {}
                (Dot | Extends | Super | Bracket, Some(_)) => {}
                _ => return,
            }
        }
    }
}
