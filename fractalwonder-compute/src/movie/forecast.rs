//! How long a movie will take, from a rehearsal of each kind of work.

use std::collections::BTreeMap;
use std::time::Duration;

use fractalwonder_core::{Scene, Size};
use web_time::Instant;

use super::Script;
use super::film::{Film, in_sight};
use crate::{Control, RenderError};

/// Tiles are timed at this many depths. Each depth has one for every two threads.
const DEPTHS: u32 = 12;
/// One frame's samples cost about as much as those of this many doublings.
const A_FRAME: f64 = 2.5;
/// A trial that is quicker than this is run again, since the first run of any code in a browser is slow.
const BRIEF: Duration = Duration::from_millis(500);
const TRIAL_VIEW: &str = "#re=-0.1&im=0.956&zoom=200&iterations=200";
const TRIAL_SIZE: (u32, u32) = (480, 270);
const TRIAL_FRAMES: u32 = 6;

/// The time to make every frame on the current rayon pool. It computes the reference orbit, and little else.
pub fn forecast(script: &Script, control: &Control) -> Result<Duration, RenderError> {
    let start = Instant::now();
    let mut film = Film::new(script, control)?;
    let preparing = start.elapsed();
    let doublings = A_FRAME + film.path.octaves.min(A_FRAME * f64::from(script.frames - 1));
    let tiles = doublings * film.sheet.tiles_an_octave();
    let pixels = script.size.pixels() as f64 * f64::from(script.frames);
    let (a_pixel, a_tile) = (time_a_pixel(script)?, time_a_tile(&mut film, script)?);
    Ok(preparing + Duration::from_secs_f64(tiles * a_tile + pixels * a_pixel))
}

fn time_a_tile(film: &mut Film, script: &Script) -> Result<f64, RenderError> {
    let (mut probes, each) = (BTreeMap::new(), rayon::current_num_threads().div_ceil(2));
    for depth in 0..DEPTHS {
        let sightings = film.sight((2 * depth + 1) * script.frames / (2 * DEPTHS));
        let stages = in_sight(&sightings).map(|(_, stages)| stages).max().unwrap_or_default().min(4);
        let tiles: Vec<_> = in_sight(&sightings).filter(|tile| tile.1 == stages).collect();
        let skipped = (depth * 5 % DEPTHS) as usize * tiles.len() / DEPTHS as usize;
        probes.extend(tiles.iter().copied().cycle().skip(skipped).step_by(tiles.len() / each + 1).take(each));
    }
    let mut trial = || {
        let control = Control::default();
        film.forget();
        film.stock(&probes, &control).map(|()| control.timings().pixels)
    };
    let (start, first) = (Instant::now(), trial()?);
    Ok(if start.elapsed() < BRIEF { first.min(trial()?).min(trial()?) } else { first }.as_secs_f64()
        / probes.len().max(1) as f64)
}

/// What colouring costs depends little on the depth, so this films a still of a shallow view.
fn time_a_pixel(script: &Script) -> Result<f64, RenderError> {
    let mut scene = Scene::from_link(TRIAL_VIEW).unwrap_or_default();
    (scene.look, scene.subject.samples) = (script.scene.look.clone(), script.scene.subject.samples);
    let size = Size::new(TRIAL_SIZE.0, TRIAL_SIZE.1).unwrap_or(script.size);
    let still = Script { start: scene.subject.view.clone(), scene, size, frames: 1, ..*script };
    let mut film = Film::new(&still, &Control::default())?;
    let mut least = Duration::MAX;
    for _ in 0..TRIAL_FRAMES {
        let control = Control::default();
        film.frame(0, &control)?;
        least = least.min(control.timings().colour);
    }
    Ok(least.as_secs_f64() / size.pixels() as f64)
}
