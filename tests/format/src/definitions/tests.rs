use super::*;

fn address(client: &Client) -> String {
    format!("{}:{}", client.host, client.port)
}

fn label(client: &Client) -> Option<&str> {
    client.label.as_ref().map(|word| word.0.as_str())
}

in_both_syntaxes! {
    "definitions_yaml", "definitions_xml",

    #[test]
    fn a_child_appends_replaces_and_calls_after_its_parent() {
        let container = container();
        assert_eq!(address(container.appending()), "parent:1");
        assert_eq!(container.appending().log, ["parent", "child"]);
        assert_eq!(address(container.replacing()), "child:2");
        assert!(!container.has("base"));
    }

    #[test]
    fn an_abstract_argument_is_set_by_a_child_or_a_pass() {
        let container = container();
        assert_eq!(container.completed_by_child().0, "from a child");
        assert_eq!(container.completed_by_pass().0, "from a pass");
    }

    #[test]
    fn arguments_go_by_name_position_or_type() {
        let container = container();
        assert_eq!(address(container.named()), "named:3");
        assert_eq!(address(container.indexed()), "indexed:4");
        assert_eq!(label(container.typed()), Some("hello"));
    }

    #[test]
    fn an_own_binding_wins_over_that_of_the_file() {
        let container = container();
        assert_eq!(address(container.bound()), "bound:99");
        assert_eq!(address(container.bound_itself()), "bound:5");
    }

    #[test]
    fn constants_and_expressions_are_rust() {
        assert_eq!(address(container().computed()), "HELLO:25");
    }

    #[test]
    fn properties_come_first_then_calls_then_the_configurator() {
        let container = container();
        assert_eq!(container.configured().log, ["property", "call", "2 notes on port 6"]);
        assert_eq!(label(container.configured()), Some("hello"));
    }

    #[test]
    fn a_configurator_may_belong_to_a_type_or_a_service() {
        let container = container();
        assert_eq!(container.reset().port, 0);
        assert_eq!(container.signed().log, ["maker"]);
    }

    #[test]
    fn every_form_of_call_runs_in_order() {
        let container = container();
        assert_eq!(container.called().log, ["mark", "list", "map", "short", "named"]);
        assert_eq!(container.called().port, 9);
    }

    #[test]
    fn every_form_of_factory_builds() {
        let it = container();
        let built = [it.by_function(), it.by_type(), it.by_own_type(), it.by_constructor(), it.by_service(), it.by_inline()];
        assert_eq!(built.map(|it| address(it)), ["function:1", "local:2", "local:3", "local:4", "maker:5", "inline:6"]);
    }

    #[test]
    fn an_absent_service_is_none_or_takes_its_item_or_call_with_it() {
        let container = container();
        assert_eq!(label(container.optional()), None);
        assert_eq!(container.optional().log, ["hello", "hello+hello"]);
    }

    #[test]
    fn an_inline_service_belongs_to_its_user() {
        assert_eq!(label(container().with_inline()), Some("inline"));
    }

    #[test]
    fn a_lazy_service_comes_through_a_handle() {
        assert_eq!(container().patient().0.get().unwrap().0, "late");
    }

    #[test]
    fn a_deprecated_service_still_works() {
        assert_eq!(container().old().0, "old");
    }
}
