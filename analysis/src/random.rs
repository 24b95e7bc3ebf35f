//! Random `.prop` formulas that carry their own truth table, worked out without the parser or the solver.

use fastrand::Rng;

/// A formula over `P(0)` to `P(4)`. Bit `w` of the table is its value in the world whose bit `i` gives `P(i)`.
pub struct Written {
    pub text: String,
    pub table: u32,
}

pub const ATOMS: usize = 5;

type Meaning = Box<dyn Fn(u32, &mut Vec<usize>) -> bool>;

pub fn formula(rng: &mut Rng) -> Written {
    let (text, meaning) = generate(rng, 3, 0);
    Written { text, table: (0..32).map(|world| u32::from(meaning(world, &mut Vec::new())) << world).sum() }
}

/// The worlds that satisfy all of `sentences`.
pub fn worlds<'a>(sentences: impl IntoIterator<Item = &'a Written>) -> u32 {
    sentences.into_iter().fold(u32::MAX, |worlds, sentence| worlds & sentence.table)
}

fn generate(rng: &mut Rng, depth: u32, variables: usize) -> (String, Meaning) {
    match if depth == 0 { 0 } else { rng.u8(..10) } {
        0 | 1 => atom(rng, variables),
        2 => {
            let (text, inner) = generate(rng, depth - 1, variables);
            (format!("not ({text})"), Box::new(move |world, bound| !inner(world, bound)))
        }
        3..=6 => {
            let (left, a) = generate(rng, depth - 1, variables);
            let (right, b) = generate(rng, depth - 1, variables);
            let (word, table) = [("and", 8), ("or", 14), ("->", 11), ("<->", 9), ("xor", 6)][rng.usize(..5)];
            let row = move |world, bound: &mut _| 2 * u8::from(a(world, bound)) + u8::from(b(world, bound));
            (format!("({left}) {word} ({right})"), Box::new(move |world, bound| table >> row(world, bound) & 1 == 1))
        }
        7 => {
            let (texts, operands): (Vec<_>, Vec<_>) =
                (0..rng.usize(1..5)).map(|_| generate(rng, depth - 1, variables)).unzip();
            let (counting, allows) = count(rng);
            let meaning =
                move |world, bound: &mut _| allows(operands.iter().filter(|it| it(world, bound)).count() as i32);
            (format!("{counting} of ({})", texts.join(", ")), Box::new(meaning))
        }
        _ => quantified(rng, depth, variables),
    }
}

fn atom(rng: &mut Rng, variables: usize) -> (String, Meaning) {
    let shift = rng.usize(..ATOMS);
    if variables == 0 {
        return (format!("P({shift})"), Box::new(move |world, _| world >> shift & 1 == 1));
    }
    let variable = rng.usize(..variables);
    let meaning = move |world: u32, bound: &mut Vec<usize>| world >> ((bound[variable] + shift) % ATOMS) & 1 == 1;
    (format!("P((x{variable} + {shift}) % {ATOMS})"), Box::new(meaning))
}

fn count(rng: &mut Rng) -> (String, impl Fn(i32) -> bool + use<>) {
    let kind = rng.usize(..3);
    let number = rng.i32(-1..4);
    let text = format!("{} ({number})", ["exactly", "atmost", "atleast"][kind]);
    (text, move |count| [count == number, count <= number, count >= number][kind])
}

fn quantified(rng: &mut Rng, depth: u32, variables: usize) -> (String, Meaning) {
    let low = rng.usize(..3);
    let high = rng.usize(..ATOMS);
    let skipped = rng.usize(..ATOMS);
    let kind = rng.usize(..3);
    let (body, inner) = generate(rng, depth - 1, variables + 1);
    let (counting, allows) = count(rng);
    let word = ["forall", "exists", &counting][kind];
    let text = format!("{word} x{variables} in {low}..{high} where x{variables} != {skipped}: ({body})");
    let meaning = move |world, bound: &mut Vec<usize>| {
        let mut tried = 0;
        let mut held = 0;
        for value in (low..=high).filter(|&value| value != skipped) {
            bound.push(value);
            tried += 1;
            held += i32::from(inner(world, bound));
            bound.pop();
        }
        [held == tried, held > 0, allows(held)][kind]
    };
    (text, Box::new(meaning))
}
