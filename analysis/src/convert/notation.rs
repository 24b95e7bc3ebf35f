//! One lowered formula as text in a format's own notation.

use prop_logic::{Formula, Formulas, Node};
use prop_syntax::{MAX_FILE_SIZE, MAX_NESTING};

use super::{ConvertError, Spellings, Target};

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
        self.formula(formula, 0, false, out)
    }

    /// `depth` counts as the readers do.
    fn formula(&self, formula: Formula, depth: usize, is_operand: bool, out: &mut String) -> Written {
        if depth > MAX_NESTING && self.to != Target::Smtlib {
            return Err(ConvertError::TooDeep);
        }
        // Counts inside counts share their operands, so the text can be far larger than the arena.
        if out.len() > MAX_FILE_SIZE {
            return Err(ConvertError::TooLarge);
        }
        let position = match self.formulas.node(formula) {
            Node::Const(value) => {
                *out += if value { "true" } else { "false" };
                return Ok(());
            }
            Node::Atom(atom) => {
                let quote = if self.to == Target::Python { "'" } else { "" };
                out.extend([quote, self.spellings.of(atom), quote]);
                return Ok(());
            }
            Node::Count { min, max, of } if self.to == Target::Smtlib => return self.sum(min, max, of, out),
            Node::Count { min, max, of } => return self.count(min, max, of, depth, out),
            Node::Not(_) => 0,
            Node::And(_) => 1,
            Node::Or(_) => 2,
            Node::Implies(..) => 3,
            Node::Iff(..) => 4,
            Node::Xor(..) => 5,
        };
        let word = self.words()[position];
        let operands = self.formulas.operands(formula).collect::<Vec<_>>();
        match (self.to, &operands[..]) {
            (Target::Python, _) => self.tuple(word, &operands, depth, out),
            (Target::Sexpr | Target::Smtlib, _) => {
                out.extend(["(", word, " "]);
                self.list(&operands, [" ", ")"], depth + 1, false, out)
            }
            (_, &[operand]) => {
                *out += word;
                let is_bracketed = self.formulas.operands(operand).nth(1).is_some();
                self.formula(operand, depth + usize::from(!is_bracketed), true, out)
            }
            _ => {
                *out += if is_operand { "(" } else { "" };
                self.list(
                    &operands,
                    [word, if is_operand { ")" } else { "" }],
                    depth + usize::from(is_operand),
                    true,
                    out,
                )
            }
        }
    }

    /// Not, and, or, implies, iff and, where the format has it, xor.
    fn words(&self) -> &'static [&'static str] {
        match self.to {
            Target::Python => &["not", "and", "or", "=>", "<=>"],
            Target::Sexpr => &["not", "and", "or", "implies", "iff"],
            Target::Smtlib => &["not", "and", "or", "=>", "=", "xor"],
            Target::Therefore => &["!", " ^ ", " v ", " -> ", " <-> "],
            Target::TellAsk => &["~", " & ", " || ", " => ", " <=> "],
            _ => &["not ", " and ", " or ", " -> ", " <-> ", " xor "],
        }
    }

    fn list(
        &self,
        operands: &[Formula],
        [between, end]: [&str; 2],
        depth: usize,
        bracket: bool,
        out: &mut String,
    ) -> Written {
        for (position, &operand) in operands.iter().enumerate() {
            *out += if position > 0 { between } else { "" };
            self.formula(operand, depth, bracket, out)?;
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
                &[only] => self.formula(only, depth + 1, false, out)?,
                _ => self.tuple(word, half, depth + 1, out)?,
            }
        }
        out.push(')');
        Ok(())
    }

    /// Expansion bounds a count on one side, or on both by the same number.
    fn count(&self, min: u32, max: u32, of: &[Formula], depth: usize, out: &mut String) -> Written {
        *out += &match min {
            _ if min > max => format!("atleast {} of (", of.len() + 1),
            _ if min == max => format!("exactly {min} of ("),
            0 => format!("atmost {max} of ("),
            _ => format!("atleast {min} of ("),
        };
        self.list(of, [", ", ")"], depth + 1, false, out)
    }

    fn sum(&self, min: u32, max: u32, of: &[Formula], out: &mut String) -> Written {
        *out += &format!("(<= {min} (+ 0 (ite ");
        self.list(of, [" 1 0) (ite ", &format!(" 1 0)) {})", of.len().min(max as usize))], 0, false, out)
    }
}
