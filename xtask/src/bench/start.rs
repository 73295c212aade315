//! Timing the page's first visit.

use anyhow::Result;
use serde::Deserialize;

use super::measure::measure;
use super::page::Page;
use super::stats::median;

const VISITS: usize = 7;

/// Milliseconds from the navigation.
#[derive(Deserialize)]
struct Visit {
    splash: f64,
    picture: f64,
    done: f64,
}

pub fn run(page: &Page) -> Result<()> {
    let visit = |_| measure(&mut page.script("time-start.mjs", ""))?.successful()?.last_line();
    let visits: Vec<Visit> = (0..VISITS).map(visit).collect::<Result<_>>()?;
    println!("| From the navigation, with empty caches, to | Median of {VISITS} |\n|---|---|");
    let row = |name: &str, time: fn(&Visit) -> f64| {
        println!("| {name} | {:.0} ms |", median(visits.iter().map(time).collect()).unwrap_or_default());
    };
    row("the loading screen", |visit| visit.splash);
    row("the first picture", |visit| visit.picture);
    row("the finished picture", |visit| visit.done);
    Ok(())
}
