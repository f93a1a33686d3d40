/// Defines `Container` and `ContainerInit`, as the build script generated them.
///
/// `include_container!("name")` includes the container of an `entry`, or of `generate_as("name")`. Put each in a module of its own.
///
/// If the wiring has errors, they are reported here, and a stand-in keeps the rest of the crate compiling so that
/// rustc's own errors show too.
#[macro_export]
macro_rules! include_container {
    () => {
        $crate::include_container!(@ "container", "end it with `generate()`");
    };
    ($name:literal) => {
        $crate::include_container!(@ $name, "check that a service has exactly this name as its `entry`, or call `generate_as(name)`");
    };
    (@ $name:literal, $advice:literal) => {
        #[doc(hidden)]
        // Which methods a program uses, and how visible its types are, is its own affair.
        #[allow(dead_code, private_interfaces, unreachable_pub, unknown_lints)]
        // These judge the values in service files.
        #[allow(clippy::approx_constant, clippy::excessive_precision, clippy::unreadable_literal)]
        #[allow(clippy::manual_string_new, clippy::invisible_characters, clippy::unicode_not_nfc)]
        // These judge the names of services and methods.
        #[allow(clippy::should_implement_trait, clippy::wrong_self_convention, clippy::new_ret_no_self)]
        #[allow(clippy::self_named_constructors, clippy::iter_not_returning_iterator, clippy::len_without_is_empty)]
        #[allow(clippy::used_underscore_items)]
        // These depend on the number of services and the size of their types.
        #[allow(clippy::too_many_lines, clippy::type_complexity, clippy::large_futures)]
        #[allow(clippy::match_single_binding, clippy::single_match_else, clippy::match_same_arms)]
        // Paths, casts and dereferences are spelt out, so that neither imports nor inference can change their meaning.
        #[allow(trivial_casts, unused_qualifications, unused_results, clippy::explicit_auto_deref, clippy::ref_option)]
        #[allow(clippy::redundant_closure, clippy::default_constructed_unit_structs)]
        // Properties are set one by one, whatever the constructor is.
        #[allow(clippy::field_reassign_with_default)]
        // Fields are named by their positions too, and an `assisted` parameter is passed on as it is.
        #[allow(clippy::init_numbered_fields, clippy::too_many_arguments, clippy::needless_borrow, clippy::ptr_arg)]
        // Each step to a setting is spelt alike, whatever comes next, and its `match` has an arm for later variants.
        #[allow(unused_parens, unreachable_patterns, clippy::unneeded_struct_pattern, clippy::match_wildcard_for_single_variants)]
        #[allow(clippy::explicit_deref_methods, clippy::borrow_deref_ref, clippy::map_clone, clippy::useless_asref)]
        #[allow(clippy::option_as_ref_deref, clippy::option_as_ref_cloned, clippy::redundant_closure_for_method_calls)]
        // A worker's method may return `!`.
        #[allow(unreachable_code, clippy::diverging_sub_expression)]
        // Every container has the same methods, also where one has nothing to do.
        #[allow(clippy::unused_self, clippy::unnecessary_wraps, clippy::unused_async, clippy::needless_pass_by_value)]
        mod __di_container {
            use $crate::__private as di;

            include!(concat!(
                env!("OUT_DIR", "this package needs a build.rs that calls `di_build::compile(\"config/services.yaml\")`"),
                "/di/",
                // Cargo sets this anew at each run of the script, whereas the file may be left from an earlier one.
                env!(
                    concat!("DI_CONTAINER_", $name),
                    concat!("the build script didn't generate this container: ", $advice)
                ),
                ".rs"
            ));

            // Written here and not in the generated file, so that rustc points at the user's own line.
            if_wiring_failed! {
                const FAILED: usize = compile_error!(include_str!(concat!(env!("OUT_DIR"), "/di/", $name, ".errors.txt")));
            }
        }
        #[allow(unused_imports, unreachable_pub)]
        pub use self::__di_container::*;
    };
}
