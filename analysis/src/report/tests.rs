use super::*;

const HOSTILE: &str = "<img src=x>](command:x) `a` \x1b[2J *b* http://c";

fn sample() -> Vec<Block> {
    let node = |depth, text: &str| TreeNode { depth, text: text.to_owned(), note: format!("at {depth}"), source: None };
    vec![
        Block::Heading(HOSTILE.to_owned()),
        Text::default().plain("- one_box ").code(HOSTILE).strong(" _x_").into(),
        Block::Table {
            header: vec!["名前".into(), "b".into()], rows: vec![Row::new(["```".into(), HOSTILE.into()])]
        },
        Block::Grid {
            title: "Q".into(),
            columns: vec!["9".into(), "10".into()],
            rows: vec![("1".into(), vec!["●".into(), "·".into()])],
        },
        Block::Tree(vec![node(0, "□"), node(1, "A"), node(2, "B"), node(2, "C"), node(1, "D"), node(2, "E")]),
    ]
}

#[test]
fn text_stays_text_in_markdown() {
    insta::assert_snapshot!(markdown(&sample()).text);
}

#[test]
fn text_stays_text_in_a_terminal() {
    let drawn = terminal(&sample(), 0, false);
    assert!(!drawn.contains('\x1b'));
    insta::assert_snapshot!(drawn);
}
