//! Classes, constructors and methods.

use fgj_source::{Diagnostic, Span};
use fgj_types::{ClassId, Expr, MethodId, Param, Scope, Ty};

use crate::expr::{Place, quoted};
use crate::writer::{Writer, Written};
use crate::{limits, natives, outline};

impl<'a> Writer<'_, 'a> {
    pub(crate) fn class(&mut self, id: ClassId) -> Result<String, Diagnostic> {
        let (program, name) = (self.program, &self.classes[id]);
        let class = &program[id];
        let (span, superclass) =
            class.span.zip(class.superclass).expect("Object is not translated");
        limits::HIERARCHY_DEPTH.check(class.depth as usize, span)?;
        self.enter(program.scope(id, &[]), None);
        if name != program.class_name(id) && class.native.is_none() {
            self.push(&format!("@Fgj.Name({})\n", quoted(program.class_name(id))));
        }
        self.push(if class.native.is_some() { "final class " } else { "class " });
        self.push(name);
        self.generics(class.generics, Param::Class, span)?;
        self.extends(superclass.ty, span)?;
        limits::SIGNATURE.check(self.text.len(), span)?;
        match class.native {
            Some(native) => self.push(&natives::representation(native, name)),
            None => self.fields_and_constructor(id, span)?,
        }
        class.methods.iter().try_for_each(|&method| self.method(method))?;
        self.finish(span)
    }

    pub(crate) fn main_class(&mut self, main: &'a Expr<'a>) -> Result<String, Diagnostic> {
        self.enter(Scope::default(), None);
        self.push("public final class FgjMain {\n  public static void main(String[] args) {\n");
        self.push("    Fgj.run(FgjMain::value);\n  }\n\n  static ");
        self.ty(self.derivation.types[main.id], main.span)?;
        self.push(" value()");
        self.body(main)?;
        self.finish(main.span)
    }

    fn fields_and_constructor(&mut self, id: ClassId, span: Span) -> Written {
        let class = &self.program[id];
        let fields = self.program.fields(class.self_type);
        let fields: Vec<_> =
            fields.iter().map(|&(field, ty)| (ty, self.name(field.name))).collect();
        let (inherited, own) = fields.split_at(class.inherited_fields as usize);
        self.push(" {");
        for (ty, name) in own {
            self.push("\n  final ");
            self.ty(*ty, span)?;
            self.push(&format!(" {name};"));
        }
        if fields.is_empty() {
            self.push(if class.methods.is_empty() { "\n" } else { "" });
            return Ok(());
        }
        self.push(if own.is_empty() { "\n  " } else { "\n\n  " });
        let start = self.text.len();
        self.push(&self.classes[id]);
        self.params(&fields, start, span)?;
        self.push(" {\n");
        if !inherited.is_empty() {
            let names: Vec<&str> = inherited.iter().map(|(_, name)| name.as_str()).collect();
            self.push(&format!("    super({});\n", names.join(", ")));
        }
        own.iter().for_each(|(_, name)| self.push(&format!("    this.{name} = {name};\n")));
        self.push("  }\n");
        Ok(())
    }

    fn method(&mut self, id: MethodId) -> Written {
        let (program, signature) = (self.program, self.derivation.signatures[id]);
        let method = &program[id];
        self.enter(program.scope(method.class, signature.generics), Some(id));
        self.push(if method.overridden().is_some() { "\n  @Override\n  " } else { "\n  " });
        self.signature(signature.result, self.name(method.name), method.name.span)?;
        if !method.is_abstract() {
            return self.body(method.body);
        }
        let statement = match natives::implementation(program, self.derivation, self.classes, id) {
            Some(result) => format!("return {result}"),
            None => format!("throw Fgj.abstractCall({})", quoted(&program.method_name(id))),
        };
        self.push(&format!(" {{\n    {statement};\n  }}\n"));
        Ok(())
    }

    /// With the type parameters and the parameters of the current body.
    fn signature(&mut self, result: Ty<'a>, name: String, span: Span) -> Written {
        let start = self.text.len();
        self.generics(self.scope.method, Param::Method, span)?;
        self.push(if self.scope.method.is_empty() { "" } else { " " });
        self.ty(result, span)?;
        self.push(" ");
        self.constant(name);
        let types = self.body.map_or(&[][..], |method| self.derivation.signatures[method].params);
        let params: Vec<_> = types.iter().copied().zip(self.param_names()).collect();
        self.params(&params, start, span)
    }

    pub(crate) fn param_names(&self) -> Vec<String> {
        let params = self.body.map_or(&[][..], |method| self.program[method].params);
        params.iter().map(|&param| self.name(param)).collect()
    }

    /// Ends the signature that began at `start`.
    fn params(&mut self, params: &[(Ty<'a>, String)], start: usize, span: Span) -> Written {
        limits::PARAMETERS.check(params.len(), span)?;
        self.push("(");
        self.list(params, |writer, (ty, name)| {
            writer.ty(*ty, span)?;
            writer.push(&format!(" {name}"));
            Ok(())
        })?;
        self.push(")");
        limits::SIGNATURE.check(self.text.len() - start, span)
    }

    /// The block of a method, and a further method for each part that is outlined.
    fn body(&mut self, body: &'a Expr<'a>) -> Written {
        self.outlined = outline::parts(body, self.param_names().len());
        self.block(body)?;
        while let Some(part) = self.pending.pop() {
            self.push(if self.body.is_some() { "\n  private " } else { "\n  private static " });
            self.signature(self.derivation.types[part.id], outline::name(part), part.span)?;
            self.block(part)?;
        }
        Ok(())
    }

    fn block(&mut self, result: &'a Expr<'a>) -> Written {
        self.push(" {\n    return ");
        self.inline(result, Place::Result)?;
        self.push(";\n  }\n");
        Ok(())
    }
}
