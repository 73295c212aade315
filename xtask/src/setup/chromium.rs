//! The browser for tests and benchmarks.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::system;
use crate::workspace::path_from_env;

const CANDIDATES: [&str; 6] = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

pub fn ensure() -> Result<PathBuf> {
    if let Some(chosen) = path_from_env("CHROMIUM") {
        return which::which(&chosen)
            .ok()
            .with_context(|| format!("CHROMIUM is {}, which is not a program", chosen.display()));
    }
    if find().is_none() && system::has_apt() {
        system::install("Chromium", &["chromium"])?;
    }
    find().context("Chromium is missing. Install it or Chrome, or set CHROMIUM to its path")
}

fn find() -> Option<PathBuf> {
    CANDIDATES.iter().find_map(|name| which::which(name).ok())
}
