use super::container::Container;
use super::*;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn each_call_makes_a_new_one_with_the_shared_services() {
    let container = container();
    let reports = &container.office().reports;
    let (may, june) = (reports.get("May".to_owned()).unwrap(), reports.get("June".to_owned()).unwrap());
    assert_eq!((may.title.as_str(), june.title.as_str()), ("May", "June"));
    assert!(Arc::ptr_eq(&may.pool, &june.pool));
}

#[test]
fn several_arguments_are_a_tuple_in_the_order_of_the_parameters() {
    let container = container();
    let pages = &container.office().pages;
    assert_eq!(pages.get(("Intro".to_owned(), 2)).unwrap().0, "Intro 2");
    assert!(format!("{:?}", pages.get((String::new(), 0)).err().unwrap()).contains("no page 0"));
}

#[tokio::test]
async fn the_async_twin_builds_either_kind() {
    let container = container();
    let office = container.office();
    assert_eq!(office.downloads.get("a.zip".to_owned()).await.unwrap().0, "files/a.zip");
    assert_eq!(office.reports_later.get("May".to_owned()).await.unwrap().title, "May");
}

#[tokio::test]
async fn an_accessor_takes_the_arguments() {
    let container = container();
    assert_eq!(container.report("May".to_owned()).title, "May");
    assert_eq!(container.page("Intro", 3).unwrap().0, "Intro 3");
    assert_eq!(container.download("b.zip").await.unwrap().0, "files/b.zip");
}

#[tokio::test]
async fn both_can_be_made_by_hand() {
    let pages = Assisted::new(|number: u8| Ok(Page(number.to_string())));
    assert_eq!(pages.get(4).unwrap().0, "4");
    let downloads = AsyncAssisted::new(|path: String| async { Ok(Download(path)) });
    assert_eq!(downloads.get("c".to_owned()).await.unwrap().0, "c");
}
