//! One lowered formula as text in a format's own notation.

use prop_logic::{Atom, Formula, Formulas, Node};
use prop_syntax::{Connective, MAX_FILE_SIZE, MAX_NESTING, Style};

use super::{ConvertError, Spellings, Target};
use crate::report::infix::{Infix, write_infix};

/// Longer chains of Python's pairs are balanced, since Python itself refuses deep nesting.
const LONGEST_NESTED_CHAIN: usize = 8;

pub(super) struct Notation<'a> {
    pub to: Target,
    pub formulas: &'a Formulas,
    pub spellings: &'a Spellings,
}

type Written = Result<(), ConvertError>;

impl Notation<'_> {
    /// Appends `formula` to `out`.
    pub fn write(&self, formula: Formula, out: &mut String) -> Written {
        match self.to {
            Target::Python | Target::Sexpr | Target::Smtlib => self.prefix(formula, 0, out),
            _ => write_infix(self, self.formulas, formula, out),
        }
    }

    fn prefix(&self, formula: Formula, depth: usize, out: &mut String) -> Written {
        self.check(depth, out.len())?;
        let word = match self.formulas.node(formula) {
            Node::Const(value) => {
                *out += self.constant(value);
                return Ok(());
            }
            Node::Atom(atom) => {
                self.write_atom(atom, out);
                return Ok(());
            }
            // Of these formats, lowering leaves counts only to SMT-LIB.
            Node::Count { min, max, of } => return self.sum(min, max, of, out),
            Node::Not(_) => "not",
            Node::And(_) => self.connective(Connective::And),
            Node::Or(_) => self.connective(Connective::Or),
            Node::Implies(..) => self.connective(Connective::Implies),
            Node::Iff(..) => self.connective(Connective::Iff),
            Node::Xor(..) => self.connective(Connective::Xor),
        };
        let operands = self.formulas.operands(formula).collect::<Vec<_>>();
        if self.to == Target::Python {
            return self.tuple(word, &operands, depth, out);
        }
        out.extend(["(", word, " "]);
        self.list(&operands, [" ", ")"], depth + 1, out)
    }

    fn list(&self, operands: &[Formula], [between, end]: [&str; 2], depth: usize, out: &mut String) -> Written {
        for (position, &operand) in operands.iter().enumerate() {
            *out += if position > 0 { between } else { "" };
            self.prefix(operand, depth, out)?;
        }
        *out += end;
        Ok(())
    }

    fn tuple(&self, word: &str, operands: &[Formula], depth: usize, out: &mut String) -> Written {
        out.extend(["('", word, "'"]);
        let (left, right) =
            operands.split_at(if operands.len() > LONGEST_NESTED_CHAIN { operands.len() / 2 } else { 1 });
        for half in [left, right].into_iter().filter(|half| !half.is_empty()) {
            *out += ", ";
            match half {
                &[only] => self.prefix(only, depth + 1, out)?,
                _ => self.tuple(word, half, depth + 1, out)?,
            }
        }
        out.push(')');
        Ok(())
    }

    fn sum(&self, min: u32, max: u32, of: &[Formula], out: &mut String) -> Written {
        *out += &format!("(<= {min} (+ 0 (ite ");
        self.list(of, [" 1 0) (ite ", &format!(" 1 0)) {})", of.len().min(max as usize))], 0, out)
    }
}

impl Infix for Notation<'_> {
    type Error = ConvertError;

    fn write_atom(&self, atom: Atom, out: &mut String) {
        let quote = if self.to == Target::Python { "'" } else { "" };
        out.extend([quote, self.spellings.of(atom), quote]);
    }

    fn constant(&self, value: bool) -> &'static str {
        Style::Words.constant(value)
    }

    fn negation(&self) -> &'static str {
        match self.to {
            Target::Therefore => "!",
            Target::TellAsk => "~",
            _ => Style::Words.negation(),
        }
    }

    fn connective(&self, connective: Connective) -> &'static str {
        match (self.to, connective) {
            (Target::Therefore, Connective::And) => "^",
            (Target::Therefore, Connective::Or) => "v",
            (Target::TellAsk, Connective::And) => "&",
            (Target::TellAsk, Connective::Or) => "||",
            (Target::TellAsk | Target::Python | Target::Smtlib, Connective::Implies) => "=>",
            (Target::TellAsk | Target::Python, Connective::Iff) => "<=>",
            (Target::Smtlib, Connective::Iff) => "=",
            (Target::Sexpr, Connective::Implies) => "implies",
            (Target::Sexpr, Connective::Iff) => "iff",
            _ => Style::Words.connective(connective),
        }
    }

    fn check(&self, depth: usize, length: usize) -> Written {
        if depth > MAX_NESTING && self.to != Target::Smtlib {
            return Err(ConvertError::TooDeep);
        }
        // Counts inside counts share their operands, so the text can be far larger than the arena.
        if length > MAX_FILE_SIZE { Err(ConvertError::TooLarge) } else { Ok(()) }
    }
}
