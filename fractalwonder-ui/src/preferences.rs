//! Settings of the device, which outlast a visit and never travel in a link.
//!
//! They are stored as one record, `v=1&slider-cap=1000000`. A new setting is a new key; the version
//! rises only if a key changes its meaning.

use fractalwonder_core::Iterations;

use crate::controls::LimitSlider;

/// Where the browser keeps the record.
pub const STORAGE_KEY: &str = "fractalwonder.preferences";
const VERSION: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preferences {
    /// The iteration limit at the end of its slider.
    pub slider_cap: u64,
}

fn number(record: &str, key: &str) -> Option<u64> {
    record.split('&').find_map(|field| field.strip_prefix(key)?.strip_prefix('=')?.parse().ok())
}

impl Preferences {
    /// Whatever is missing, damaged or of another version takes its default.
    pub fn read(record: &str) -> Self {
        let record = if number(record, "v") == Some(VERSION) { record } else { "" };
        let cap = number(record, "slider-cap").filter(|cap| (LimitSlider::CAPS[0]..=Iterations::MAX).contains(cap));
        Self { slider_cap: cap.unwrap_or(1_000_000) }
    }

    /// The record to store in place of `stored`, keeping the keys that a later release has added.
    /// None if that is of a newer version, and must be left as it is.
    pub fn write_over(self, stored: &str) -> Option<String> {
        let version = number(stored, "v");
        let is_foreign =
            |field: &&str| field.split_once('=').is_some_and(|(key, _)| !["v", "slider-cap"].contains(&key));
        let foreign = stored.split('&').filter(is_foreign).filter(|_| version == Some(VERSION));
        let own = format!("v={VERSION}&slider-cap={}", self.slider_cap);
        (version <= Some(VERSION)).then(|| foreign.fold(own, |record, field| record + "&" + field))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CHOSEN: Preferences = Preferences { slider_cap: 1_000_000_000 };

    #[test]
    fn a_damaged_record_reads_as_the_defaults_and_is_replaced() {
        for stored in ["", "{\"a\"=1", "v=1&slider-cap=0", "v=1&slider-cap=x", "v=1&slider-cap=99999999999999", "v="] {
            assert_eq!(Preferences::read(stored), Preferences::read(""));
            assert_eq!(CHOSEN.write_over(stored).unwrap(), "v=1&slider-cap=1000000000");
        }
        assert_eq!(Preferences::read("v=1&slider-cap=1000000000"), CHOSEN);
    }

    #[test]
    fn what_a_later_release_stored_is_kept() {
        assert_eq!(CHOSEN.write_over("v=1&threads=3").unwrap(), "v=1&slider-cap=1000000000&threads=3");
        assert_eq!(CHOSEN.write_over("v=2&slider-cap=10000"), None);
        assert_eq!(Preferences::read("v=2&slider-cap=10000"), Preferences::read(""));
    }
}
