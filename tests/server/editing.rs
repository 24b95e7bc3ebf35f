//! Navigation and editing, across imports, with non-ASCII text and CRLF.

use serde_json::{Value, json};

use crate::support::editor::{Editor, edited, position, range};

const RULES: &str = "atom Naß \"the street is wet\"\nrule: Regen → Naß\n";
const MAIN: &str = "import \"rules.prop\"\r\n\"😀\" ∨ Naß\r\nproblem \"p\" {\r\n  Regen\r\n  ? Naß\r\n}\r\n";

fn project(capabilities: Value) -> Editor {
    let mut editor = Editor::start(capabilities, json!({}));
    editor.folder.write("rules.prop", RULES);
    editor.folder.write("below/other.prop", "import \"../rules.prop\"\n? Naß\n");
    editor.open("a.prop", MAIN);
    editor
}

fn field(list: &Value, pointer: &str) -> Vec<Value> {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).unwrap().clone()).collect()
}

#[test]
fn completion_offers_imported_atoms_symbols_and_paths() {
    let mut editor = project(json!({}));
    for (typed, expected) in [("😀 Na", "Naß"), ("A \\an", "∧"), ("import \"ru", "rules.prop")] {
        let text = format!("import \"rules.prop\"\n{typed}");
        editor.open("b.prop", &text);
        let list = editor.ask_at("completion", "b.prop", (1, typed.encode_utf16().count() as u32));
        let results = field(&list["items"], "/textEdit").into_iter().map(|edit| edited(&text, &json!([edit])));
        assert!(results.into_iter().any(|result| result.ends_with(expected)), "{typed}: {list}");
        assert!(!list.to_string().contains("${"), "this client takes no snippets");
    }
}

#[test]
fn definition_references_and_links_cross_imports() {
    let mut editor = project(json!({}));
    let declaration = json!({ "uri": editor.uri("rules.prop"), "range": range((0, 5), (0, 8)) });
    assert_eq!(editor.ask_at("definition", "a.prop", (1, 8)), json!([declaration]));

    let params = json!({ "position": position((1, 8)), "context": { "includeDeclaration": false } });
    let mut uris = field(&editor.ask("references", "a.prop", params), "/uri");
    uris.sort_by_key(Value::to_string);
    assert_eq!(uris, ["a.prop", "a.prop", "below/other.prop", "rules.prop"].map(|name| editor.uri(name)));
    assert_eq!(field(&editor.ask("documentLink", "a.prop", json!({})), "/target"), [editor.uri("rules.prop")]);
}

#[test]
fn rename_reaches_closed_files_and_refuses_to_merge() {
    let mut editor = project(json!({}));
    let edit = editor.ask("rename", "a.prop", json!({ "position": position((4, 5)), "newName": "Wet" }));
    for (name, text) in [("a.prop", MAIN), ("rules.prop", RULES)] {
        assert_eq!(edited(text, &edit["changes"][editor.uri(name)]), text.replace("Naß", "Wet"));
    }
    assert!(edit["changes"][editor.uri("below/other.prop")].is_array());
    for name in ["Regen", "query"] {
        let params =
            json!({ "textDocument": { "uri": editor.uri("a.prop") }, "position": position((4, 5)), "newName": name });
        let id = editor.send("textDocument/rename", params);
        assert!(editor.response(id)["error"]["message"].as_str().unwrap().contains(name));
    }
}

#[test]
fn a_query_lights_up_what_it_needs() {
    let found = project(json!({})).ask_at("documentHighlight", "a.prop", (4, 2));
    assert_eq!(field(&found, "/range/start/line"), [0, 3, 4]);
}

#[test]
fn symbols_folds_and_selections_follow_the_structure() {
    let nested = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let mut editor = project(nested);
    assert_eq!(editor.ask("documentSymbol", "a.prop", json!({}))[0]["children"][0]["range"], range((4, 2), (4, 7)));
    let found = editor.request("workspace/symbol", json!({ "query": "rule" }));
    assert_eq!(field(&found, "/location/uri"), [editor.uri("rules.prop")]);
    assert_eq!(field(&editor.ask("foldingRange", "a.prop", json!({})), "/startLine"), [2]);
    let around = editor.ask("selectionRange", "a.prop", json!({ "positions": [position((1, 8))] }));
    assert_eq!(
        [&around[0]["range"], &around[0]["parent"]["range"]],
        [&range((1, 7), (1, 10)), &range((1, 0), (1, 10))]
    );
}

#[test]
fn semantic_tokens_count_in_the_agreed_encoding() {
    for (encodings, length, gap) in [(json!(["utf-16"]), 4, 5), (json!(["utf-8", "utf-16"]), 6, 7)] {
        let mut editor = project(json!({ "general": { "positionEncodings": encodings } }));
        let data =
            editor.ask("semanticTokens/range", "a.prop", json!({ "range": range((1, 0), (1, 99)) }))["data"].clone();
        assert_eq!([&data[0], &data[2], &data[6]], [1, length, gap]);
    }
}

#[test]
fn formatting_follows_the_style_setting_and_spares_course_files() {
    let mut editor = Editor::start(json!({}), json!({ "style": "words" }));
    let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
    let text = "\"😀\"∧B  # é\r\nA  or or B\r\n";
    editor.open("a.prop", text);
    assert_eq!(
        edited(text, &editor.ask("formatting", "a.prop", options.clone())),
        "\"😀\" and B  # é\r\nA  or or B\r\n"
    );
    editor.open("a.cnf", "p cnf 1 1\n1   0\n");
    assert!(editor.ask("formatting", "a.cnf", options).is_null());
}
