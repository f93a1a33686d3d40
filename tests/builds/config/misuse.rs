use std::time::Duration;

use di_config::Config;

struct Opaque;

fn takes_a_number(_: &u8) -> Result<(), String> {
    Ok(())
}

#[derive(Config)]
struct Grammar {
    #[config(defualt = 1)] //~ defualt: did you mean `default`?
    a: u8,
    #[config(min = 1, min = 2)] //~ min: given twice
    b: u8,
    #[config(secret = true)] //~ true: takes no value
    c: u8,
    #[config(rename = other)] //~ other: write this as `rename = "name"`
    d: u8,
    #[config(max)] //~ max: write this as `max = 100`
    e: u8,
    #[config(validate = "check")] //~ "check": write this as `validate = my_function`
    f: u8,
    #[config(can_be_enabled)] //~ can_be_enabled: move it to the type
    g: u8,
    #[config(rename = "a")] //~ "a": the key `a` is taken
    h: u8,
    #[config(example = 1 + 1)] //~ 1 + 1: an example is a literal
    i: u8,
}

#[derive(Config)]
struct Values {
    #[config(min = 5, max = 2)] //~ 2: `min` is above `max`
    a: u8,
    #[config(default = 0, min = 1)] //~ 0: `min` is above `default`
    b: u8,
    #[config(default = "1 hour and a bit")] //~ "1: with a unit
    c: Duration,
    #[config(default = 30)] //~ 30: with a unit
    d: Option<Duration>,
}

#[derive(Config)]
struct Types {
    #[config(min = 1)] //~ 1: String` can't have this `min` or `max`
    a: String,
    #[config(max = 0.5)] //~ 0.5: expected `u8`
    b: u8,
    #[config(not_empty)] //~ not_empty: `u8` can't be `not_empty`
    c: u8,
    #[config(key = "name")] //~ key: `Vec<u8>` has no keys
    d: Vec<u8>,
    #[config(singular = "one")] //~ singular: `u8` has no items
    e: u8,
    #[config(default = "ten")] //~ "ten": this default is `&str`, but the field is `u8`
    f: u8,
    #[config(validate = takes_a_number)] //~ takes_a_number: mismatched types
    g: String,
    h: Opaque, //~ Opaque: `Opaque` can't be a setting
}

#[derive(Config)]
#[config(can_be_enabled)] //~ can_be_enabled: needs a field `enabled: bool`
#[config(shorthand = "uri")] //~ "uri": the keys are `url`
#[config(secret)] //~ secret: move it to the field
struct Section {
    url: String,
}

#[derive(Config)]
#[config(ignore_extra_keys)] //~ ignore_extra_keys: is for a struct with named fields
enum Choice {
    A,
    #[config(rename = "a")] //~ "a": the key `a` is taken
    B,
}

#[derive(Config)]
struct Pair(u8, u8); //~ (: give them names

#[derive(Config)]
struct Borrowed<'a> { //~ 'a: remove the lifetime
    text: &'a str,
}

#[derive(Config)]
enum Never {} //~ Never: without variants

fn main() {
    let _ = di_config::Loader::new().load::<Pair>();
}
