//! Findings for people: the message, the marked source, and the next step.

use std::collections::BTreeMap;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use prop_analysis::report::printable;
use prop_analysis::{Finding, Program, Source};
use prop_syntax::{Code, Severity, Span};

const MAX_SHOWN: usize = 50;
const MAX_MARKS: usize = 30;
/// A longer line is shown only around its mark.
const MAX_LINE: usize = 130;
const MAX_LINES_IN_MARK: usize = 4;

pub fn render(program: &Program, findings: &[Finding], colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() }.term_width(2 * MAX_LINE);
    let mut shown: Vec<&Finding> = findings.iter().filter(|finding| !finding.is_repeat).collect();
    let total = shown.len();
    if total > MAX_SHOWN {
        shown.sort_by_key(|finding| finding.diagnostic.severity);
        shown.truncate(MAX_SHOWN);
    }
    let mut text: String = shown.iter().map(|finding| renderer.render(&[group(program, finding)]) + "\n\n").collect();
    if total > MAX_SHOWN {
        text += &format!("Only the first {MAX_SHOWN} findings are shown. Mend these, and the rest will show.\n\n");
    }
    text
}

fn group(program: &Program, finding: &Finding) -> Group<'static> {
    let diagnostic = &finding.diagnostic;
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::NOTE.with_name("hint"),
    };
    let title = level.primary_title(printable(&diagnostic.message).into_owned()).id(diagnostic.code.name());
    let mut marks: BTreeMap<(bool, usize), Vec<Span>> =
        BTreeMap::from([((false, finding.file), vec![diagnostic.span])]);
    for (location, _) in finding.related.iter().take(MAX_MARKS) {
        marks.entry((location.file != finding.file, location.file)).or_default().push(location.span);
    }
    let mut group = Group::with_title(title);
    for ((_, file), spans) in marks {
        let source = &program.files[file];
        let start = spans[0].start;
        let path = printable(&source.path.to_string_lossy()).into_owned();
        let column = source.lines.column_of(&source.text, start) + 1;
        let excerpt = Excerpt::of(source, &spans);
        let is_cropped = excerpt.is_cropped;
        if source.text.is_empty() || is_cropped {
            group = group.element(Origin::path(path.clone()).line(source.line_number(start)).char_column(column));
        }
        if !source.text.is_empty() {
            let snippet =
                Snippet::source(excerpt.text).line_start(excerpt.first_line + 1).path((!is_cropped).then_some(path));
            // The sentences of a conflict share the blame. Elsewhere the other marks are context.
            let is_own =
                |span| (file, span) == (finding.file, diagnostic.span) || diagnostic.code == Code::Inconsistent;
            let kind = |span| if is_own(span) { AnnotationKind::Primary } else { AnnotationKind::Context };
            let annotations = excerpt.marks.into_iter().map(|(span, range)| kind(span).span(range));
            group = group.element(snippet.annotations(annotations));
        }
    }
    group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help).into_owned())))
}

/// The marked lines of a source, made safe and short. Lines that will be folded away are left blank.
#[derive(Default)]
struct Excerpt {
    text: String,
    first_line: usize,
    marks: Vec<(Span, Range<usize>)>,
    is_cropped: bool,
}

impl Excerpt {
    fn of(source: &Source, spans: &[Span]) -> Self {
        let mut by_line: BTreeMap<usize, Vec<Span>> = BTreeMap::new();
        for &span in spans {
            let first = source.lines.line_of(span.start);
            let last = source.lines.line_of(span.end.saturating_sub(1).max(span.start));
            (first..=last).take(MAX_LINES_IN_MARK).for_each(|line| by_line.entry(line).or_default().push(span));
        }
        let first_line = by_line.keys().next().copied().unwrap_or(0);
        let mut excerpt = Self { first_line, ..Self::default() };
        let mut next = first_line;
        for (line, spans) in by_line {
            // A gap of one line is shown and not folded.
            if line == next + 1 {
                excerpt.push_line(source, next, &[]);
            } else {
                excerpt.text += &"\n".repeat(line - next);
            }
            excerpt.push_line(source, line, &spans);
            next = line + 1;
        }
        excerpt
    }

    fn push_line(&mut self, source: &Source, line: usize, spans: &[Span]) {
        let text = &source.text;
        let whole = source.lines.span(&source.text, line).range();
        let mut shown = whole.clone();
        if text[whole.clone()].chars().nth(MAX_LINE).is_some() {
            let focus = spans.first().map_or(whole.start, |span| (span.start as usize).clamp(whole.start, whole.end));
            shown.start = text.floor_char_boundary(focus.saturating_sub(MAX_LINE / 2).max(whole.start));
            shown.end = text.floor_char_boundary((shown.start + MAX_LINE).min(whole.end));
        }
        self.is_cropped |= shown.start > whole.start;
        self.text += if shown.start > whole.start { "…" } else { "" };
        let content_start = shown.end - text[shown.clone()].trim_start().len();
        let position = |offset: u32| {
            self.text.len() + printable(&text[shown.start..(offset as usize).clamp(content_start, shown.end)]).len()
        };
        let marks: Vec<_> = spans.iter().map(|&span| (span, position(span.start)..position(span.end))).collect();
        self.marks.extend(marks);
        self.text.extend([&*printable(&text[shown.clone()]), if shown.end < whole.end { "…\n" } else { "\n" }]);
    }
}
