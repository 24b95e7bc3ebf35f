//! Ground formulas and clauses as `.prop` text.

use prop_logic::{Atom, Clause, Formula, Formulas, Literal, Node};
use prop_syntax::{Connective, Style};

use crate::program::Program;

#[derive(Clone, Copy)]
pub struct Writer<'a> {
    program: &'a Program,
    style: Style,
}

impl<'a> Writer<'a> {
    pub fn new(program: &'a Program, style: Style) -> Self {
        Self { program, style }
    }

    pub fn literal(&self, literal: Literal) -> String {
        let sign = if literal.is_positive() { "" } else { self.style.negation() };
        format!("{sign}{}", self.atom(literal.atom()))
    }

    pub fn clause(&self, clause: &[Literal]) -> String {
        let literals: Vec<_> = clause.iter().map(|&literal| self.literal(literal)).collect();
        self.joined(&literals, Connective::Or, false)
    }

    /// The clauses as one formula.
    pub fn cnf(&self, clauses: &[Clause]) -> String {
        let bracketed = |clause: &Clause| match clause.len() > 1 && clauses.len() > 1 {
            true => format!("({})", self.clause(clause)),
            false => self.clause(clause),
        };
        self.joined(&clauses.iter().map(bracketed).collect::<Vec<_>>(), Connective::And, true)
    }

    /// A formula of any arena over the program's atoms, with brackets around each compound operand.
    pub fn formula(&self, formulas: &Formulas, formula: Formula) -> String {
        let mut out = String::new();
        self.write(formulas, formula, false, &mut out);
        out
    }

    fn write(&self, formulas: &Formulas, formula: Formula, is_operand: bool, out: &mut String) {
        let connective = match formulas.node(formula) {
            Node::Const(value) => return *out += self.style.constant(value),
            Node::And([]) => return *out += self.style.constant(true),
            Node::Or([]) => return *out += self.style.constant(false),
            Node::And(&[only]) | Node::Or(&[only]) => return self.write(formulas, only, is_operand, out),
            Node::Atom(atom) => return *out += &self.atom(atom),
            Node::Not(operand) => {
                *out += self.style.negation();
                return self.write(formulas, operand, true, out);
            }
            Node::Count { min, max, of } => return self.write_count(formulas, min, max, of, out),
            Node::And(_) => Connective::And,
            Node::Or(_) => Connective::Or,
            Node::Implies(..) => Connective::Implies,
            Node::Iff(..) => Connective::Iff,
            Node::Xor(..) => Connective::Xor,
        };
        *out += if is_operand { "(" } else { "" };
        for (position, operand) in formulas.operands(formula).enumerate() {
            if position > 0 {
                out.extend([" ", self.style.connective(connective), " "]);
            }
            self.write(formulas, operand, true, out);
        }
        *out += if is_operand { ")" } else { "" };
    }

    /// Expansion bounds a count on one side, or on both by the same number.
    fn write_count(&self, formulas: &Formulas, min: u32, max: u32, of: &[Formula], out: &mut String) {
        if of.is_empty() {
            return *out += self.style.constant(min == 0);
        }
        *out += &match min {
            _ if min == max => format!("exactly {min} of ("),
            0 => format!("atmost {max} of ("),
            _ => format!("atleast {min} of ("),
        };
        for (position, &operand) in of.iter().enumerate() {
            *out += if position > 0 { ", " } else { "" };
            self.write(formulas, operand, false, out);
        }
        out.push(')');
    }

    /// Quotes keep an atom apart from a `let` of the same name.
    fn atom(&self, atom: Atom) -> String {
        let atoms = &self.program.atoms;
        let name = self.program.atoms.name(atom);
        let is_defined = || self.program.definitions.iter().any(|definition| definition.name == atoms.predicate(atom));
        if atoms.indices(atom).is_empty() && is_defined() { prop_syntax::quote(&name) } else { name }
    }

    fn joined(&self, operands: &[String], connective: Connective, if_none: bool) -> String {
        match operands {
            [] => self.style.constant(if_none).to_owned(),
            _ => operands.join(&format!(" {} ", self.style.connective(connective))),
        }
    }
}
