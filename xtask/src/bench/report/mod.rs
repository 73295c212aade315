//! The benchmark's tables.

mod table;

use std::num::NonZeroUsize;
use std::thread;

use self::table::Table;
use super::cli::Phases;
use super::rounds::Rounds;
use super::{LARGE_SIZE, Options, SIZE, THREADS, fraktaler};

pub fn write(options: &Options, results: &[Rounds], left_out: &[&str]) -> String {
    let mut sections = vec![method(options, left_out), command_line(options, results)];
    if options.scaling {
        sections.push(scaling(results));
    }
    if options.gpu {
        sections.push(gpu(results));
    }
    if options.page {
        sections.push(page(options, results));
    }
    sections.join("\n")
}

fn method(options: &Options, left_out: &[&str]) -> String {
    let (width, height) = SIZE;
    let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let mut lines = vec![format!(
        "{width}x{height}, one sample a pixel, {THREADS} threads on {cores} cores, median of {}. \
         A lead is the other program's time over ours.",
        options.runs
    )];
    if cores != THREADS && (options.page || options.fraktaler.is_some()) {
        lines.push(format!("Pages and {} use every core, whatever the number of threads asked for.", fraktaler::NAME));
    }
    if !left_out.is_empty() {
        lines.push(format!("Left out, as their files are not here: {}.", left_out.join(", ")));
    }
    lines.join("\n") + "\n"
}

fn command_line(options: &Options, results: &[Rounds]) -> String {
    let mut table = Table::new(results);
    let ours = table.figure("CPU s", 3, |round| Some(round.counts.usage.cpu_seconds));
    table.figure("Wall s", 3, |round| Some(round.counts.usage.wall_seconds));
    table.phases(|round| {
        Some(Phases { colour: round.picture.timings.phases_ms.colour, ..round.counts.timings.phases_ms })
    });
    table.figure("Peak MB", 1, |round| Some(round.counts.usage.peak_bytes / 1e6));
    for (index, peer) in options.peer.iter().enumerate() {
        let theirs = table.figure(&format!("{} CPU s", peer.name), 3, |round| Some(round.peers[index].cpu_seconds));
        table.ratio("Lead", &theirs, &ours);
    }
    if options.fraktaler.is_some() {
        let theirs = table.figure(&format!("{} CPU s", fraktaler::NAME), 3, |round| Some(round.fraktaler?.cpu_seconds));
        table.ratio("Lead", &theirs, &ours);
    }
    format!(
        "### Command line\n\nThe whole process, with `--raw --no-distance`. Phases are wall time; \
         colour is from a separate run that writes a PNG.\n\n{table}"
    )
}

fn scaling(results: &[Rounds]) -> String {
    let mut table = Table::new(results);
    let cpu = table.medians(|round| Some(round.counts.usage.cpu_seconds));
    let wall = table.medians(|round| Some(round.counts.usage.wall_seconds));
    let pixels = table.medians(|round| Some(round.counts.timings.phases_ms.pixels));

    let alone = table.medians(|round| Some(round.scaling.as_ref()?.one_thread.usage.wall_seconds));
    table.ratio("Two threads' gain, wall", &alone, &wall);
    let alone = table.medians(|round| Some(round.scaling.as_ref()?.one_thread.timings.phases_ms.pixels));
    table.ratio("In pixels alone", &alone, &pixels);
    let distance = table.medians(|round| Some(round.scaling.as_ref()?.distance.usage.cpu_seconds));
    table.ratio("With distance, CPU", &distance, &cpu);
    let large = table.medians(|round| Some(round.scaling.as_ref()?.large.usage.cpu_seconds));
    table.ratio("Ten times the pixels, CPU", &large, &cpu);

    let area = f64::from(SIZE.0 * SIZE.1);
    table.figure("Bytes a pixel", 1, |round| Some(round.counts.timings.stored_bytes / area));
    table.figure("Bytes with distance", 1, |round| Some(round.scaling.as_ref()?.distance.timings.stored_bytes / area));
    let (width, height) = LARGE_SIZE;
    format!(
        "### Scaling\n\nRatios to the command line's times above. Ten times the pixels is \
         {width}x{height}.\n\n{table}"
    )
}

fn gpu(results: &[Rounds]) -> String {
    let mut runs = results.iter().flat_map(|view| &view.rounds).filter_map(|round| round.gpu.as_ref());
    let Some(adapter) = runs.find_map(|run| run.timings.gpu.as_ref()) else {
        return "### GPU\n\nThere is no GPU, or none of these views is within its range.\n".into();
    };
    let mut table = Table::new(results);
    let ours = table.figure("GPU pixels ms", 1, |round| Some(round.gpu.as_ref()?.timings.phases_ms.pixels));
    let cpu = table.figure("CPU pixels ms", 1, |round| Some(round.picture.timings.phases_ms.pixels));
    table.ratio("GPU's lead", &cpu, &ours);
    table.figure("GPU wall s", 3, |round| Some(round.gpu.as_ref()?.usage.wall_seconds));
    format!(
        "### GPU\n\nOn {adapter}, reading back included. A software adapter says nothing about a GPU's speed.\n\n{table}"
    )
}

fn page(options: &Options, results: &[Rounds]) -> String {
    let mut table = Table::new(results);
    let ours = table.figure("Render ms", 0, |round| Some(round.page.as_ref()?.render_ms));
    table.figure("Wheel step ms", 0, |round| Some(round.page.as_ref()?.wheel_ms));
    table.figure("Threads", 0, |round| Some(round.page.as_ref()?.threads.into()));
    table.phases(|round| Some(round.page.as_ref()?.phases));
    if options.fraktaler.is_some() {
        let theirs =
            table.figure(&format!("{} wall ms", fraktaler::NAME), 0, |round| Some(round.fraktaler?.wall_seconds * 1e3));
        table.ratio("Lead", &theirs, &ours);
    }
    for (index, peer) in options.page_peer.iter().enumerate() {
        let theirs = table.figure(&format!("{} ms", peer.name), 0, |round| round.page_peers_ms[index]);
        table.ratio("Lead", &theirs, &ours);
    }
    format!(
        "### Page\n\nThe page's own `renderMs`, on its CPU path, in a fresh Chromium for each \
         run.\n\n{table}"
    )
}
