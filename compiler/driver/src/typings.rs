//! The signatures of the user's methods, as text.

use fgj_source::{Code, Diagnostic, limits};
use fgj_types::{MethodId, Signature};

use crate::{Compilation, Options, Typed};

pub struct MethodTypings {
    pub class: String,
    pub method: String,
    /// Such as `<Z> (Z) -> Pair<Z, Y>`. The preferred one is first.
    pub signatures: Vec<String>,
    /// Whether there may be more.
    pub cut_short: bool,
}

impl<'a> Compilation<'a> {
    /// The one signature that the completion gives each method.
    pub fn signatures(&self, typed: &Typed<'a>) -> Result<Vec<MethodTypings>, Diagnostic> {
        let mut room = limits::COMPLETION_SIZE;
        let show = |id| self.show(id, &[typed.completion.signatures[id]], false, &mut room);
        self.own_methods().map(show).collect()
    }

    /// Up to `limit` maximal typings of each method.
    pub fn typings(
        &self,
        typed: &Typed<'a>,
        limit: usize,
        options: Options,
    ) -> Result<Vec<MethodTypings>, Diagnostic> {
        self.typings_of(typed, &self.own_methods().collect::<Vec<_>>(), limit, options)
    }

    /// The same for some methods, at the cost of those alone.
    pub fn typings_of(
        &self,
        typed: &Typed<'a>,
        methods: &[MethodId],
        limit: usize,
        options: Options,
    ) -> Result<Vec<MethodTypings>, Diagnostic> {
        let all = options.typings(self.program(), &typed.completion, methods, limit)?;
        let mut room = limits::COMPLETION_SIZE;
        all.iter().map(|t| self.show(t.method, &t.signatures, t.cut_short, &mut room)).collect()
    }

    /// The methods that the user wrote, in the order of the text.
    pub fn own_methods(&self) -> impl Iterator<Item = MethodId> {
        let classes = self.program().classes.iter().filter(|class| !class.in_library);
        let methods = classes.flat_map(|class| class.methods).copied();
        methods.filter(|&method| !self.program()[method].is_synthetic)
    }

    /// Takes the bytes that it writes out of `room`.
    fn show(
        &self,
        id: MethodId,
        signatures: &[Signature<'a>],
        cut_short: bool,
        room: &mut usize,
    ) -> Result<MethodTypings, Diagnostic> {
        let (program, method) = (self.program(), &self.program()[id]);
        let show = |&signature: &Signature<'a>| {
            // A name takes at least a byte, so this refuses a huge type without writing it.
            let names = signature.types().map(|ty| ty.size() as usize).sum::<usize>();
            let text = (names <= *room).then(|| program.show_signature(method.class, signature));
            let text = text?.to_string();
            *room = room.checked_sub(text.len())?;
            Some(text)
        };
        let signatures = signatures.iter().map(show).collect::<Option<_>>().ok_or_else(|| {
            let most = limits::COMPLETION_SIZE >> 20;
            Diagnostic::new(
                Code::CompletionTooLarge,
                format!("the signatures take over {most} MiB"),
            )
            .label(method.name.span, "the limit is reached here")
        })?;
        let class = program.class_name(method.class).to_owned();
        let method = program.names[method.name.symbol].to_owned();
        Ok(MethodTypings { class, method, signatures, cut_short })
    }
}
