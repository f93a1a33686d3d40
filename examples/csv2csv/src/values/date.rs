use anyhow::{Result, bail, ensure};

const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const NOT_A_DATE: &str = "is not a date with a four-digit year, such as 2013-02-01";

/// The year of a date. The order of day and month doesn't change it, so `01/02/2013` is no guess.
pub fn parse_year(cell: &str) -> Result<u32> {
    let date = without_time(cell).to_ascii_lowercase();
    let mut parts: Vec<&str> = date.split(['-', '/', '.', ',', ' ']).filter(|part| !part.is_empty()).collect();
    parts.retain(|part| position_in(WEEKDAYS, part).is_none());
    if let [only] = parts[..]
        && only.bytes().all(|byte| byte.is_ascii_digit())
    {
        match only.len() {
            // Day 0 is in 1900 or in 1904, and the file doesn't say which.
            5 => bail!("looks like a spreadsheet's day number; format the column as a date and save it again"),
            8 => parts = vec![&only[..4], &only[4..6], &only[6..]],
            _ => {}
        }
    }

    let (year, rest) = match &parts[..] {
        [year, rest @ ..] | [rest @ .., year] if year.len() == 4 && is_year(year) => (year.parse()?, rest),
        _ => bail!(NOT_A_DATE),
    };
    let exists = match rest {
        [] => true,
        [month] => day_exists(year, month, "1"),
        [one, other] => day_exists(year, one, other) || day_exists(year, other, one),
        _ => bail!(NOT_A_DATE),
    };
    ensure!(exists, "is not a date in the calendar; write it like 2013-02-01");
    Ok(year)
}

/// Cuts off ` 10:30` or `T10:30`, and whatever follows.
fn without_time(cell: &str) -> &str {
    let Some((date_and_hour, _)) = cell.split_once(':') else { return cell };
    date_and_hour.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix([' ', 'T']).unwrap_or(cell)
}

fn is_year(part: &str) -> bool {
    part.parse().is_ok_and(|year: u32| (1000..3000).contains(&year))
}

/// The position, from 1, of the name that `word` is or abbreviates.
fn position_in(names: &str, word: &str) -> Option<u32> {
    (1..).zip(names.split(' ')).find(|(_, name)| word.len() >= 3 && name.starts_with(word)).map(|(number, _)| number)
}

fn day_exists(year: u32, month: &str, day: &str) -> bool {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days = match month.parse().ok().or_else(|| position_in(MONTHS, month)) {
        Some(2) => 28 + u32::from(is_leap),
        Some(4 | 6 | 9 | 11) => 30,
        Some(1..=12) => 31,
        _ => return false,
    };
    let day = ["st", "nd", "rd", "th"].iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day);
    day.parse().is_ok_and(|day| (1..=days).contains(&day))
}
