//! A graph as a `.prop` file that states its colouring problem with sets and quantifiers.

use prop_syntax::{Graph, is_plain_name};

use super::names::{Rules, Taken};
use super::{Converted, Job, Page, Spellings, Target};

const ROW_WIDTH: usize = 76;

pub(super) fn write(job: &Job, graph: &Graph) -> Converted {
    let rules = Rules::new(Target::Prop, &[]);
    let mut taken = Taken::default();
    let mut spellings = Spellings::default();
    let is_member = |name: &str| is_plain_name(name) || name.parse::<u32>().is_ok_and(|it| it.to_string() == name);
    graph.vertices.iter().for_each(|vertex| _ = taken.claim(vertex));
    let mut vertices = graph.vertices.clone();
    for vertex in vertices.iter_mut().filter(|vertex| !is_member(vertex)) {
        let name = taken.fresh(rules.stem(vertex));
        spellings.renamed.push((std::mem::replace(vertex, name.clone()), name));
    }
    let [vertex, edge, colour] = ["Vertex", "Edge", "Colour"].map(|name| taken.fresh(name.to_owned()));

    let is_range = vertices.iter().zip(1..).all(|(name, number)| *name == number.to_string());
    let edges: Vec<_> =
        graph.edges.iter().map(|&(from, to)| format!("({}, {})", vertices[from], vertices[to])).collect();
    let colours: Vec<_> = (0..graph.colours).map(Graph::colour_name).collect();
    let mut page = Page::new(Target::Prop, &spellings);
    page.line(&format!("let {vertex} = {}", if is_range { format!("1..{}", vertices.len()) } else { set(&vertices) }));
    page.line(&format!("let {edge} = {}", set(&edges)));
    page.line(&format!("let {colour} = {}\n", set(&colours)));
    page.line(&format!("one_colour: forall u in {vertex}: exactly 1 c in {colour}: Painted(u, c)"));
    page.line(&format!("ends_differ: forall (u, w) in {edge}, c in {colour}: not (Painted(u, c) and Painted(w, c))"));
    if job.becomes_an_error() {
        page.line("\nexpect models 0");
    }
    page.finish(spellings)
}

fn set(members: &[String]) -> String {
    let mut rows = vec![String::new()];
    for member in members {
        match rows.last_mut() {
            Some(row) if row.is_empty() => *row += member,
            Some(row) if row.len() + member.len() < ROW_WIDTH => row.extend([", ", member]),
            _ => rows.push(member.clone()),
        }
    }
    match &rows[..] {
        [only] => format!("{{{only}}}"),
        _ => format!("{{\n  {}\n}}", rows.join(",\n  ")),
    }
}
