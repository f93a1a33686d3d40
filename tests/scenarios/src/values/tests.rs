use super::container::Container;
use super::*;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn scalars_arrive_unchanged() {
    let expected = Scalars {
        small: i8::MIN,
        large: u128::MAX,
        quoted: 8080,
        whole: 2.0,
        ratio: -0.25,
        endless: f64::INFINITY,
        flag: true,
        letter: 'é',
        version: "1.10".to_owned(),
        hostile: "\"; panic!(); // \\ */ {} \u{202e} \0\n100% @x".to_owned(),
        escaped: "@handle",
        path: Path::new(env!("CARGO_MANIFEST_DIR")).canonicalize().unwrap().join("src"),
        timeout: Duration::from_millis(90_005),
        address: ([127, 0, 0, 1], 8080).into(),
        nothing: None,
        something: Some(16),
    };
    assert_eq!(**container().scalars(), expected);
}

#[test]
fn borrowed_and_generic_parameters_take_values() {
    assert_eq!(container().borrowed().0, r#"text "/tmp" ["a", "b"] into "as_ref" arc cow [1, 2] ["a", "b"]"#);
}

#[test]
fn collections_are_converted_and_other_types_deserialized() {
    let expected = Data {
        map: [("read".to_owned(), 1), ("write".to_owned(), 2)].into(),
        numbered: [(404, "missing".to_owned())].into(),
        nested: vec![vec![1], vec![], vec![2, 3]],
        set: ['a', 'b'].into(),
        level: Level::Verbose,
        policy: Policy { tries: 3, pause: Duration::from_secs(2), level: Some(Level::Custom(7)) },
        count: NonZeroU8::new(5).unwrap(),
    };
    assert_eq!(**container().data(), expected);
}

#[test]
fn constants_and_expressions_are_rust() {
    let container = container();
    let it = container.rust();
    assert_eq!((&it.variant, it.constant.as_str(), it.associated), (&Some(Level::Quiet), "constant", 12));
    assert_eq!((it.foreign, (it.function)(4), it.computed), (u32::MAX, 8, 5 + 8080 + 2));
}
