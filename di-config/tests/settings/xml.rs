use di_config::Config;

use crate::shop::Shop;
use crate::{load, loader, refusal, summary};

fn from_xml<T: Config>(text: &str) -> T {
    loader("app.xml", text).load().unwrap()
}

#[test]
fn attributes_and_elements_mean_what_yaml_keys_do() {
    let xml = r#"
        <shop xmlns="urn:shop" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:shop s.xsd"
              attempts="3" log-level="only_errors">
          <dsn>
            a &amp; b
          </dsn>
          <storage><redis url="r"/></storage>
          <cache/>
          <host>a</host>
          <host>b</host>
          <rule name="login" limit="3"><is-strict> true </is-strict></rule>
        </shop>"#;
    let yaml = "{ attempts: 3, log_level: only_errors, dsn: a & b, storage: { redis: { url: r } }, cache: true, \
                hosts: [a, b], rules: { login: { limit: 3, is_strict: true } } }";
    assert_eq!(from_xml::<Shop>(xml), load(yaml));
}

#[test]
fn a_list_of_one_has_several_spellings() {
    let expected: Shop = load("{ dsn: x, hosts: [a], rules: { 1.10: { limit: 1 } } }");
    for content in [
        "<host>a</host><rule name='1.10' limit='1'/>",
        "<hosts>a</hosts><rules name='1.10' limit='1'/>",
        "<hosts><host>a</host></hosts><rules><rule name='1.10' limit='1'/></rules>",
    ] {
        assert_eq!(from_xml::<Shop>(&format!("<shop dsn='x'>{content}</shop>")), expected, "{content}");
    }
    assert_eq!(from_xml::<Shop>("<s dsn='x'><rules><login limit='2'/></rules></s>").rules["login"].limit, 2);
}

#[test]
fn text_that_looks_like_a_number_stays_as_written() {
    for text in ["0755", "1.10", "0x1F", "1e3", "TRUE", "+5"] {
        assert_eq!(from_xml::<Shop>(&format!("<s dsn='{text}'/>")).dsn, text);
        assert_eq!(from_xml::<Shop>(&format!("<s><dsn>{text}</dsn></s>")).dsn, text);
    }
    assert_eq!(from_xml::<Shop>("<s dsn='x'><pool><protocol/></pool></s>").pool.protocol, "");
}

#[test]
fn faults_have_their_lines() {
    let xml = "<shop attempts='0'>\n<dsn>a</dsn><dsn>b</dsn>\n<rule limit='1'/>\n<hots>a</hots>\n</shop>";
    assert_eq!(
        summary(&refusal::<Shop>(loader("app.xml", xml))),
        [
            "app.xml:1:17: `attempts` must be a whole number from 1 to 1000",
            "app.xml:2:1: `dsn` must be text",
            "app.xml:3:1: `rules` has an entry without its `name`",
            "app.xml:4:1: `hots` is not a known setting",
        ]
    );
}
