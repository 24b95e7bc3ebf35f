//! Keeps the server alive through unreadable messages and through a handler's panic.

use std::panic::AssertUnwindSafe;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Instant;

use futures::future::{self, BoxFuture};
use futures::stream::{self, BoxStream};
use futures::{FutureExt, Sink, StreamExt};
use tokio::io::{AsyncRead, AsyncWrite};
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::{ExitedError, Loopback, LspService, Server};
use tower_service::Service;

use super::backend::{Backend, Outgoing};
use super::repair::{INVALID_REQUEST, PARSE_ERROR};

/// With the default of four, a few slow requests would stall everything, cancellation included.
const CONCURRENT_MESSAGES: usize = 256;

struct Guard(LspService<Backend>);

/// `input` must hold only repaired messages.
pub async fn serve(
    service: LspService<Backend>,
    outgoing: Outgoing,
    input: impl AsyncRead + Unpin,
    output: impl AsyncWrite,
) {
    Server::new(input, output, outgoing).concurrency_level(CONCURRENT_MESSAGES).serve(Guard(service)).await;
}

impl Loopback for Outgoing {
    type RequestStream = BoxStream<'static, Request>;
    type ResponseSink = Pin<Box<dyn Sink<Response, Error = ExitedError> + Send>>;

    fn split(self) -> (Self::RequestStream, Self::ResponseSink) {
        let (requests, responses) = self.socket.split();
        (stream::select(requests, self.progress).boxed(), Box::pin(responses))
    }
}

impl Service<Request> for Guard {
    type Response = Option<Response>;
    type Error = ExitedError;
    type Future = BoxFuture<'static, Result<Option<Response>, ExitedError>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), ExitedError>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let id = request.id().cloned();
        let refuse = move |error: Error| Ok(id.map(|id| Response::from_error(id, error)));
        match request.method() {
            PARSE_ERROR => future::ready(refuse(Error::parse_error())).boxed(),
            INVALID_REQUEST => future::ready(refuse(Error::invalid_request())).boxed(),
            // tower-lsp would leave such a request unanswered, but the protocol wants this error.
            method if method.starts_with("$/") && request.id().is_some() => {
                future::ready(refuse(Error::method_not_found())).boxed()
            }
            _ => {
                let method = request.method().to_owned();
                let start = Instant::now();
                let handled = AssertUnwindSafe(self.0.call(request)).catch_unwind();
                let finish = move |result: std::thread::Result<_>| {
                    tracing::debug!(method, took = ?start.elapsed(), "handled");
                    result.unwrap_or_else(|_| {
                        tracing::error!(method, "the handler panicked");
                        refuse(Error::internal_error())
                    })
                };
                let running = self.0.inner().commands.running.clone();
                let after_progress = |response| async move {
                    running.until_sent().await;
                    response
                };
                handled.map(finish).then(after_progress).boxed()
            }
        }
    }
}
