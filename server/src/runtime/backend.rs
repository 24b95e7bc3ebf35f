//! Routes each protocol message to the workspace or to a feature.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::capabilities::{self, Abilities};
use crate::editing::{self, completion, formatting, navigation, rename, semantic, structure, symbols};
use crate::settings::Check;
use crate::snapshot::Needs;
use crate::text::key_of;
use crate::workspace::Workspace;
use crate::{commands, features};

pub struct Backend(pub Arc<Workspace>);

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = self.0.abilities.get_or_init(|| Arc::new(Abilities::of(&params)));
        self.0.configure(params.initialization_options.as_ref().unwrap_or(&Value::Null));
        // An editor outside this container cannot be seen, and must not be taken for dead.
        if let Some(editor) = params.process_id.filter(|&editor| crate::watch::is_alive(editor)) {
            _ = self.0.editor.set(editor);
        }
        let server_info = ServerInfo { name: "prop".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult {
            capabilities: editing::offered(abilities, capabilities::offered(abilities)),
            server_info: Some(server_info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.pull_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.0.documents().iter().for_each(|document| document.solve(None));
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(&params);
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.0.save();
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(&params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        // Some clients send only a nudge, and expect to be asked.
        match params.settings.as_object().is_some_and(|settings| !settings.is_empty()) {
            true => self.0.configure(&params.settings),
            false => self.pull_settings(),
        }
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        params.changes.iter().for_each(|change| self.0.revise_importers(&key_of(&change.uri), Check::OnSave));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.0.library.change_folders(&params.event);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.answer(&text_document.uri, Needs::Verdicts, move |it| Ok(features::hover::at(it, position))).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        features::verdicts::hints(&self.0, &params.text_document.uri, params.range).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        features::verdicts::lenses(&self.0, &params.text_document.uri).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        self.0.answer(&uri, Needs::Verdicts, move |it| Ok(Some(features::actions::at(it, &params)))).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        if params.command == features::actions::APPLY_EDIT {
            return features::actions::apply_edit(&self.0, &params.arguments).await.map(|()| None);
        }
        commands::execute(&self.0, params).await.map(Some)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.0.view(&uri, move |it| Ok(Some(completion::at(it, &params)))).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.0.view(&text_document.uri, move |it| Ok(navigation::definition(it, position))).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let uri = params.text_document_position.text_document.uri.clone();
        self.0.view(&uri, move |it| Ok(Some(navigation::references(it, &params)))).await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        navigation::highlights(&self.0, &text_document.uri, position).await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.0.view(&params.text_document.uri, |it| Ok(Some(navigation::links(it)))).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.0.view(&params.text_document.uri, move |it| Ok(rename::prepare(it, params.position))).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        rename::rename(&self.0, params).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.0.view(&params.text_document.uri, |it| Ok(Some(symbols::of_document(it)))).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        symbols::of_workspace(&self.0, params.query).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.0.view(&params.text_document.uri, |it| Ok(Some(structure::folding(it)))).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.0.view(&params.text_document.uri, move |it| Ok(Some(structure::selection(it, &params.positions)))).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.0.view(&params.text_document.uri, |it| Ok(Some(semantic::tokens(it, None).into()))).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.0
            .view(&params.text_document.uri, move |it| Ok(Some(semantic::tokens(it, Some(params.range)).into())))
            .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.0.view(&params.text_document.uri, |it| Ok(formatting::edits(it))).await
    }
}

impl Backend {
    pub async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.0.running.cancel(&params.token);
    }

    /// From a task of its own, since a handler that awaits the client can deadlock.
    fn pull_settings(&self) {
        let workspace = self.0.clone();
        if workspace.abilities().has("/workspace/configuration") {
            tokio::spawn(async move {
                let item = ConfigurationItem { scope_uri: None, section: Some("prop".to_owned()) };
                let sections = workspace.client.configuration(vec![item]).await;
                sections.iter().flatten().for_each(|section| workspace.configure(section));
            });
        }
    }
}
