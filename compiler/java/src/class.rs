//! Classes, interfaces, constructors and methods. All is public that the source has not made private.

use fgj_source::Span;
use fgj_types::{ClassId, ClassKind, Expr, MethodId, Param, Scope, Ty};

use crate::natives::{self, quoted};
use crate::pool::Constant;
use crate::writer::{Variable, Writer, Written};
use crate::{MAIN_CLASS, limits};

fn visibility(is_private: bool) -> &'static str {
    if is_private { "private " } else { "public " }
}

impl<'a> Writer<'_, 'a> {
    pub(crate) fn class(&mut self, id: ClassId) -> Written {
        let (program, name) = (self.program, &self.classes[id]);
        let class = &program[id];
        let (span, superclass) =
            class.span.zip(class.superclass).expect("Object is not translated");
        self.enter(program.scope(id, &[]), None);
        if name != program.class_name(id) && class.native.is_none() {
            self.push(&format!("@Fgj.Name({})\n", quoted(program.class_name(id))));
        }
        self.push(match class.kind {
            _ if class.native.is_some() => "public final class ",
            ClassKind::Plain => "public class ",
            ClassKind::Abstract => "public abstract class ",
            ClassKind::Final => "public final class ",
            ClassKind::Interface => "public interface ",
        });
        self.push(name);
        self.generics(class.generics, Param::Class, span)?;
        self.extends(superclass.ty, span)?;
        if !class.interfaces.is_empty() {
            self.push(if program.is_interface(id) { " extends " } else { " implements " });
            self.list(class.interfaces, |writer, interface| writer.ty(interface.ty, span))?;
        }
        limits::SIGNATURE.check(self.text.len(), span)?;
        match class.native {
            Some(native) => self.push(&natives::representation(native, name)),
            None => self.fields_and_constructor(id, span)?,
        }
        class.methods.iter().try_for_each(|&method| self.method(method))
    }

    pub(crate) fn main_class(&mut self, main: &'a Expr<'a>) -> Written {
        self.enter(Scope::default(), None);
        self.push(&format!("public final class {MAIN_CLASS} {{\n"));
        self.push("  public static void main(String[] args) {\n");
        self.push(&format!("    Fgj.run({MAIN_CLASS}::value);\n  }}\n\n  public static "));
        self.ty(self.derivation.types[main.id], main.span)?;
        self.push(" value()");
        self.body(main)
    }

    fn fields_and_constructor(&mut self, id: ClassId, span: Span) -> Written {
        let class = &self.program[id];
        let fields = self.program.fields(class.self_type).into_iter();
        let fields: Vec<_> = fields
            .map(|(field, ty)| Variable { ty, name: self.variable_name(field.name) })
            .collect();
        let (inherited, own) = fields.split_at(class.inherited_fields as usize);
        self.push(" {");
        for (Variable { ty, name }, field) in own.iter().zip(class.fields) {
            self.push(&format!("\n  {}final ", visibility(field.is_private)));
            self.ty(*ty, span)?;
            self.push(&format!(" {name};"));
            self.refer(id, field.name.symbol, vec![*ty]);
            self.pool.add(Constant::Signature(vec![*ty]));
        }
        if fields.is_empty() {
            self.push(if class.methods.is_empty() { "\n" } else { "" });
            return Ok(());
        }
        self.push(if own.is_empty() { "\n  public " } else { "\n\n  public " });
        let start = self.text.len();
        self.push(&self.classes[id]);
        self.params(&fields, start, span)?;
        self.push(" {\n");
        if !inherited.is_empty() {
            let names: Vec<&str> = inherited.iter().map(|field| field.name.as_str()).collect();
            self.push(&format!("    super({});\n", names.join(", ")));
        }
        own.iter()
            .for_each(|Variable { name, .. }| self.push(&format!("    this.{name} = {name};\n")));
        self.push("  }\n");
        Ok(())
    }

    fn method(&mut self, id: MethodId) -> Written {
        let (program, signature) = (self.program, self.derivation.signatures[id]);
        let (method, in_interface) = (&program[id], program.is_interface(program[id].class));
        let native = natives::is_native(program, id);
        self.enter(program.scope(method.class, signature.generics), Some(id));
        method.params.iter().zip(signature.params).for_each(|(&name, &ty)| self.declare(name, ty));
        self.pool.add(Constant::Name(method.name.symbol));
        self.pool.add(Constant::Signature(self.shape(id)));
        // An override whose erasure differs gets a bridge method.
        for &declared in method.overrides.iter().chain([&id]) {
            self.pool.add(Constant::Descriptor(self.shape(declared)));
        }

        self.push(if method.overrides.is_empty() { "\n  " } else { "\n  @Override\n  " });
        self.push(if in_interface && !method.is_private {
            ""
        } else {
            visibility(method.is_private)
        });
        self.push(match (in_interface, method.has_body() || native) {
            _ if method.is_static => "static ",
            (true, true) if !method.is_private => "default ",
            (false, false) => "abstract ",
            _ => "",
        });
        self.signature(
            signature.result,
            &self.name(method.name),
            &self.variables.clone(),
            method.name.span,
        )?;
        let statement = if native {
            format!("return {}", self.native_result(id))
        } else if !method.has_body() {
            self.push(";\n");
            return Ok(());
        } else if method.is_abstract() {
            let name = quoted(&program.method_name(id));
            self.pool.add(Constant::Literal(name.clone()));
            format!("throw Fgj.abstractCall({name})")
        } else {
            return self.body(method.body);
        };
        self.push(&format!(" {{\n    {statement};\n  }}\n"));
        Ok(())
    }

    /// With the type parameters of the current body.
    pub(crate) fn signature(
        &mut self,
        result: Ty<'a>,
        name: &str,
        params: &[Variable<'a>],
        span: Span,
    ) -> Written {
        let start = self.text.len();
        self.generics(self.scope.method, Param::Method, span)?;
        self.push(if self.scope.method.is_empty() { "" } else { " " });
        self.ty(result, span)?;
        self.push(&format!(" {name}"));
        self.params(params, start, span)
    }

    /// Ends the signature that began at `start`.
    pub(crate) fn params(&mut self, params: &[Variable<'a>], start: usize, span: Span) -> Written {
        limits::PARAMETERS.check(params.len(), span)?;
        self.push("(");
        self.list(params, |writer, Variable { ty, name }| {
            writer.ty(*ty, span)?;
            writer.push(&format!(" {name}"));
            Ok(())
        })?;
        self.push(")");
        limits::SIGNATURE.check(self.text.len() - start, span)
    }
}
