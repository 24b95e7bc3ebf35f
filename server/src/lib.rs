//! The language server: documents, scheduling, cancellation, and conversion to and from protocol types.

#[path = "runtime/backend.rs"]
mod backend;
mod capabilities;
#[path = "features/commands/mod.rs"]
mod commands;
#[path = "runtime/document.rs"]
mod document;
mod editing;
mod features;
#[path = "runtime/repair.rs"]
mod frames;
#[path = "runtime/guard.rs"]
mod guard;
mod positions;
#[path = "runtime/publish.rs"]
mod publish;
mod settings;
mod snapshot;
mod text;
#[path = "runtime/watch.rs"]
mod watch;
#[path = "runtime/worker.rs"]
mod worker;
#[path = "runtime/workspace.rs"]
mod workspace;

use std::sync::Arc;
use std::time::Duration;

use tower_lsp::{LspService, Server};

use crate::backend::Backend;
use crate::workspace::Workspace;

/// With the default of four, a few slow requests would stall everything, cancellation included.
const CONCURRENT_MESSAGES: usize = 256;
/// How long the answers that are under way get to go out, once the client has left.
const TIME_TO_FINISH: Duration = Duration::from_millis(500);

/// Serves one client on standard input and output until it leaves, or until the process `editor` ends.
///
/// Returns whether the client asked for a shutdown first, as it should.
pub fn serve(editor: Option<u32>) -> bool {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let Ok(runtime) = builder.enable_time().thread_stack_size(prop_analysis::STACK_SIZE).build() else { return false };
    let is_orderly = runtime.block_on(async {
        let (service, socket) = LspService::build(|client| Backend(Arc::new(Workspace::new(client, editor))))
            .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
            .finish();
        let workspace = service.inner().0.clone();
        let (input, input_ended) = frames::read_standard_input();
        let server = Server::new(input, tokio::io::stdout(), socket).concurrency_level(CONCURRENT_MESSAGES);
        let serving = tokio::spawn(server.serve(guard::Guard(service)));
        let is_orderly = tokio::select! {
            is_orderly = input_ended => is_orderly.unwrap_or(false),
            () = watch::until_the_editor_ends(&workspace) => false,
        };
        _ = tokio::time::timeout(TIME_TO_FINISH, serving).await;
        workspace.reports.clear();
        is_orderly
    });
    // A solver may still be running, and nobody is left to want its answer.
    runtime.shutdown_background();
    is_orderly
}
