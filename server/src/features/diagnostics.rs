//! Findings as diagnostics, with the same codes and text as `prop check`.

use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString};
use prop_analysis::Finding;
use prop_syntax::Severity;

use crate::positions::Positions;
use crate::snapshot::Snapshot;

pub fn all(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let positions = snapshot.positions();
    snapshot.findings().iter().map(|finding| diagnostic(snapshot, &positions, finding)).collect()
}

pub fn diagnostic(snapshot: &Snapshot, positions: &Positions, finding: &Finding) -> Diagnostic {
    let related = finding.related.iter().map(|(location, how)| DiagnosticRelatedInformation {
        location: match location.file {
            prop_analysis::ROOT => Location::new(snapshot.uri.clone(), positions.range(location.span)),
            _ => snapshot.location(*location),
        },
        message: how.clone(),
    });
    let shows_related = snapshot.capabilities.related_information;
    Diagnostic {
        range: positions.range(finding.diagnostic.span),
        severity: Some(match finding.diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(finding.diagnostic.code.name().to_owned())),
        source: Some("prop".to_owned()),
        message: finding.diagnostic.full_message(),
        related_information: (shows_related && !finding.related.is_empty()).then(|| related.collect()),
        ..Diagnostic::default()
    }
}
