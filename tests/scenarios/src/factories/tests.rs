use super::container::Container;
use super::*;

async fn container() -> Container {
    Container::init().env("DATABASE_URL", "db").build().await.unwrap()
}

#[tokio::test]
async fn a_factory_takes_a_types_options() {
    let container = container().await;
    assert_eq!(journal::take(), ["open db"]);
    container.shutdown().unwrap();
    assert_eq!(journal::take(), ["close db"]);
}

#[tokio::test]
async fn its_error_fails_the_start() {
    let error = Container::init().env("DATABASE_URL", "").build().await.unwrap_err();
    assert!(format!("{error:?}").contains("no address"), "{error:?}");
}

#[tokio::test]
async fn its_id_is_the_type_that_it_returns() {
    let container = container().await;
    assert_eq!(container.app().pool.0, "db");
    assert_eq!(container.app().greeter.greet(), "good 9 o'clock, sir");
}

#[tokio::test]
async fn its_parameters_take_a_fields_options() {
    assert_eq!(container().await.sentence().0, "after first, first");
}

#[tokio::test]
async fn a_definition_with_its_id_adds_to_it() {
    assert_eq!(container().await.app().limit.0, 2 * 3);
}

#[test]
fn it_can_be_called_by_hand() {
    assert_eq!(second(&first()).0, "after first");
    assert_eq!(Fixed::at(4).now(), 4);
}
