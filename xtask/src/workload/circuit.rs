//! Random 3-SAT as a circuit of NAND gates, written as the paper's program or in DIMACS.

use rand_mt::Mt;

use super::balanced;
use super::synthetic::class;
use crate::Result;

/// Here about half of the formulas are satisfiable, and they are hardest.
const CLAUSES_PER_VARIABLE: f64 = 4.26;

/// The variables are numbered from 1, and then the gates' outputs.
type Wire = usize;
const TRUE: Wire = 0;

pub struct Circuit {
    variables: usize,
    /// The inputs of each gate. The output of the last is to be true.
    gates: Vec<(Wire, Wire)>,
}

impl Circuit {
    pub fn random(variables: usize, seed: u32) -> Result<Circuit> {
        if variables < 3 {
            return Err("a clause needs three variables".into());
        }
        let (mut random, mut circuit) =
            (Mt::new_with_key([seed]), Circuit { variables, gates: Vec::new() });
        let count = (variables as f64 * CLAUSES_PER_VARIABLE).round_ties_even() as usize;
        let clauses: Vec<Wire> = (0..count).map(|_| circuit.random_clause(&mut random)).collect();
        balanced(&clauses, &mut |left, right| circuit.and(left, right));
        Ok(circuit)
    }

    fn random_clause(&mut self, random: &mut Mt) -> Wire {
        let mut chosen = [TRUE; 3];
        for index in 0..3 {
            while chosen[index] == TRUE || chosen[..index].contains(&chosen[index]) {
                let bits = usize::BITS - self.variables.leading_zeros();
                let drawn = (random.next_u32() >> (32 - bits)) as usize;
                chosen[index] = if drawn < self.variables { drawn + 1 } else { TRUE };
            }
        }
        let [a, b, c] = chosen.map(|variable| {
            // The top bit of a number of two words.
            let is_negated = [random.next_u32(), random.next_u32()][0] >> 31 == 0;
            if is_negated { self.nand(variable, TRUE) } else { variable }
        });
        let both = self.and(b, c);
        self.nand(a, both)
    }

    fn and(&mut self, left: Wire, right: Wire) -> Wire {
        let negation = self.nand(left, right);
        self.nand(negation, TRUE)
    }

    fn nand(&mut self, left: Wire, right: Wire) -> Wire {
        self.gates.push((left, right));
        self.output()
    }

    fn output(&self) -> Wire {
        self.variables + self.gates.len()
    }

    /// It has a typing exactly if the formula has a model.
    pub fn program(&self) -> String {
        let rows = [
            ["False", "True", "True"],
            ["True", "False", "True"],
            ["True", "True", "False"],
            ["True", "False", "False"],
        ];
        let nands = rows.iter().zip(1..).map(|([result, a, b], row)| {
            class(
                &format!("Nand{row}"),
                &format!("{result} nand({a} a, {b} b)"),
                &format!("new {result}()"),
            )
        });
        let variables = (1..=self.variables).map(|variable| format!("v{variable}"));
        let params: Vec<String> =
            variables.chain((1..=self.gates.len()).map(|gate| format!("o{gate}"))).collect();
        let (nands, params, body) =
            (String::from_iter(nands), params.join(", "), self.expr(self.output()));
        format!(
            "class True extends Object {{ }}\nclass False extends Object {{ }}\n{nands}\
             class Sat extends Object {{\n  True f;\n  sat({params}) {{ return {body}; }}\n  \
             force({params}) {{ return new Sat(this.sat({params})); }}\n}}\n"
        )
    }

    fn expr(&self, wire: Wire) -> String {
        match wire.saturating_sub(self.variables) {
            0 if wire == TRUE => "new True()".to_owned(),
            0 => format!("v{wire}"),
            gate => {
                let (left, right) = self.gates[gate - 1];
                format!("o{gate}.nand({}, {})", self.expr(left), self.expr(right))
            }
        }
    }

    /// Tseitin's encoding of the same gates.
    pub fn dimacs(&self) -> String {
        let gate = |(&(a, b), out): (&(Wire, Wire), Wire)| match b {
            TRUE => format!("{a} {out} 0\n-{a} -{out} 0\n"),
            _ => format!("{a} {out} 0\n{b} {out} 0\n-{a} -{b} -{out} 0\n"),
        };
        let clauses: String = self.gates.iter().zip(self.variables + 1..).map(gate).collect();
        format!("p cnf {0} {1}\n{0} 0\n{clauses}", self.output(), clauses.lines().count() + 1)
    }
}
