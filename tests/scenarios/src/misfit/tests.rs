#[test]
fn it_is_tried_in_build_even_behind_a_handle() {
    let file = "tests/scenarios/src/misfit/services.yaml";
    assert_eq!(
        super::container::Container::init().build().unwrap_err().to_string().replace('\\', "/"),
        format!(
            "the value is not a valid `crate::misfit::Level`: found `loud`, expected one of `Quiet` \
             (for `logger`, at {file}:2:10 through {file}:5:55)"
        )
    );
}
