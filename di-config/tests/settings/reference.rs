use di_config::{Loader, Node, Source, Tree, Value};

use crate::shop::Shop;
use crate::{assert_expected, load, loader, yaml};

/// Defaults that a careless writer would change or that their own node refuses.
fn awkward() -> Tree {
    let texts = ["", " a ", "007", "true", "null", "~", "a: b # c", "it's", "two\nlines", "<&>", "--", "%a%", "no"];
    let mut root = Node::map().keep_dashes().info("Two\nlines --> and ?> marks.");
    for (number, text) in texts.into_iter().enumerate() {
        root = root.child(format!("string{number}"), Node::string().default(text));
        root = root.child(format!("scalar{number}"), Node::scalar().default(text));
    }
    let item = Node::map().child("a", Node::string().default("--").info("-- ?>"));
    root = root
        .child("odd key: 1", Node::integer().default(1))
        .child("dashed-key", Node::integer().default(1))
        .child("unchecked", Node::integer().min(5).default(0))
        .child("nothing", Node::boolean().default(()))
        .child("whole", Node::float().default(2.0))
        .child("once", Node::scalar().default("a").no_overwrite())
        .child("old", Node::scalar().default("a").deprecated("drop it"))
        .child("free", Node::variable().default(Value::map([("a", [1, 2])])))
        .child("list", Node::list(Node::scalar()).default(["a"]))
        .child("keyed", Node::keyed(Node::keyed(item.clone())))
        .child("absent", item.clone())
        .child("present", item.clone().add_defaults())
        .child("needy", item.clone().child("b", Node::string().required()).can_be_enabled())
        .child("off", item.clone().can_be_enabled())
        .child("on", item.can_be_disabled());
    Tree::new("", root)
}

fn assert_changes_nothing(tree: &Tree, name: &str, reference: &str) {
    let loaded = loader(name, reference).process(tree).unwrap_or_else(|error| panic!("{error}\n{reference}"));
    assert_eq!(loaded.value(), Loader::new().process(tree).unwrap().value(), "{reference}");
    assert!(loaded.warnings().is_empty());
}

#[test]
fn the_yaml_reference_loads_back() {
    let reference = Tree::of::<Shop>("").yaml_reference();
    assert_expected("reference.yaml", &reference);
    assert_eq!(load::<Shop>(&reference.replace("# dsn: ~", "dsn: x")), load("dsn: x"));
    assert_changes_nothing(&awkward(), "app.yaml", &awkward().yaml_reference());
}

#[test]
#[cfg(feature = "toml")]
fn the_toml_reference_loads_back() {
    let reference = Tree::of::<Shop>("").toml_reference();
    assert_expected("reference.toml", &reference);
    assert_eq!(loader("app.toml", &format!("dsn = 'x'\n{reference}")).load::<Shop>().unwrap(), load("dsn: x"));
    assert_changes_nothing(&awkward(), "app.toml", &awkward().toml_reference());
}

#[test]
fn a_named_tree_is_under_its_name() {
    let tree = Tree::of::<Shop>("shop");
    let settings = yaml(&tree.yaml_reference()).get("shop").unwrap().clone();
    assert_eq!(tree.process([settings, yaml("dsn: x")]).unwrap().build::<Shop>().unwrap(), load("dsn: x"));
}

#[test]
fn what_is_commented_out_has_the_right_shape() {
    let reference = Tree::of::<Shop>("").yaml_reference();
    let rules = &reference[reference.find("# rules:").unwrap()..reference.find("## Deprecated").unwrap()];
    let rules = rules.replace("## ", "#").replace("# ", "").replace("limit: ~", "limit: 3");
    let shop: Shop = loader("a.yaml", "dsn: x").source(Source::new("b.yaml", rules)).load().unwrap();
    assert_eq!(shop.rules["name"].limit, 3);
}

#[cfg(feature = "xml")]
#[test]
fn the_xml_reference_loads_back() {
    let reference = Tree::of::<Shop>("").xml_reference();
    assert_expected("reference.xml", &reference);
    let filled = reference.replace("<!-- <dsn></dsn> -->", "<dsn>x</dsn>");
    assert_eq!(loader("app.xml", &filled).load::<Shop>().unwrap(), load("dsn: x"));
    assert_changes_nothing(&awkward(), "app.xml", &awkward().xml_reference());

    let rule = filled.replace("<!--\n  <rule", "<rule").replace("</rule>\n  -->", "</rule>");
    let shop: Shop = loader("app.xml", &rule.replace("<limit>", "<limit>3")).load().unwrap();
    assert_eq!(shop.rules[""].limit, 3);
}
