//! The settings of a movie, and its estimate. The darkroom reads and checks them, as the command does its flags.

use std::cell::Cell;
use std::rc::Rc;

use fractalwonder_core::{Scene, Size};
use fractalwonder_ui::files::export::{MOVIE_SIZES, describe, fitted, named_size, typed_size};
use fractalwonder_ui::protocol::{ErrandNews, Framed, Job, Shoot};
use fractalwonder_ui::text::format;
use gloo_timers::callback::Timeout;
use leptos::prelude::*;

use crate::components::controls::{Field, Menu, button};
use crate::input::Steering;
use crate::state::{Chrome, Darkroom, Errands, Explorer};

const CUSTOM: &str = "Custom";
/// How long the settings must rest before they are estimated.
const REST_MS: u32 = 300;

/// The script's fields, and what each starts as. An empty one is left out.
const FIELDS: [(&str, &str); 6] =
    [("seconds", "20"), ("speed", ""), ("fps", "30"), ("ease", "both"), ("spin", ""), ("drift", "")];

/// A turntable has none of these. It keeps a steady speed, so that it loops.
const ZOOM_FIELDS: [&str; 3] = ["speed", "ease", "spin"];

/// What the user has chosen, which outlasts the panel.
#[derive(Clone, Copy)]
pub struct MovieChoice {
    fields: [RwSignal<String>; FIELDS.len()],
    size: RwSignal<String>,
    custom: [RwSignal<String>; 2],
    /// The link of the view to start from; empty for the whole set.
    start: RwSignal<String>,
}

impl MovieChoice {
    pub fn new() -> Self {
        let text = |text: &str| RwSignal::new(text.to_owned());
        let [size, width, height, start] = [MOVIE_SIZES[1].0, "1080", "1080", ""].map(text);
        Self { fields: FIELDS.map(|(_, first)| text(first)), size, custom: [width, height], start }
    }

    fn shoot(self, explorer: Explorer) -> Result<Shoot, String> {
        let screen = explorer.track_screen().size;
        let size = match named_size(&MOVIE_SIZES, &self.size.read(), screen) {
            Some(size) => size,
            None => typed_size(&self.custom[0].read(), &self.custom[1].read())?,
        };
        let framed = |mut scene: Scene| {
            scene.subject.view = fitted(&scene, screen, size);
            scene
        };
        let end = framed(explorer.with(Scene::clone));
        let is_zoom = !end.subject.fractal.is_3d();
        let from = self.start().filter(|_| is_zoom).map(|scene| framed(scene).to_link());
        let fields = FIELDS.iter().zip(self.fields).map(|((key, _), text)| ((*key).to_owned(), text.get()));
        let fields = fields
            .filter(|(key, text)| !text.trim().is_empty() && (is_zoom || !ZOOM_FIELDS.contains(&key.as_str())))
            .collect();
        Ok(Shoot { end: Framed::new(&end, size), from, fields })
    }

    fn start(self) -> Option<Scene> {
        Scene::from_link(&self.start.read()).ok().filter(|_| !self.start.read().is_empty())
    }
}

fn menu(label: &'static str, value: RwSignal<String>, options: Vec<(String, String)>) -> AnyView {
    view! { <Menu label options value=value.into() choose=move |chosen| value.set(chosen) /> }.into_any()
}

fn row(parts: Vec<AnyView>) -> AnyView {
    view! { <div class="buttons">{parts}</div> }.into_any()
}

fn pair(fields: [(&'static str, RwSignal<String>); 2]) -> AnyView {
    row(fields.map(|(label, text)| view! { <Field label text /> }.into_any()).into())
}

fn options(options: &[(&str, &str)]) -> Vec<(String, String)> {
    options.iter().map(|&(value, name)| (value.into(), name.into())).collect()
}

pub fn settings(choice: MovieChoice, is_3d: bool) -> AnyView {
    let (explorer, errands): (Explorer, Errands) = (expect_context(), expect_context());
    let (steering, chrome): (Steering, Chrome) = (expect_context(), expect_context());
    let [seconds, speed, fps, ease, spin, drift] = choice.fields;
    for (typed, other) in [(seconds, speed), (speed, seconds)] {
        Effect::new(move || _ = (!typed.read().is_empty()).then(|| other.set(String::new())));
    }
    let [estimate, problem] = estimate(choice, explorer, errands);
    let mark = move || {
        let mark = button("Use this view as the start", move || {
            steering.finish();
            choice.start.set(explorer.scene().to_link());
        });
        row(vec![mark])
    };
    let make = button("Make movie", move || {
        steering.finish();
        if let Ok(shoot) = untrack(|| choice.shoot(explorer)) {
            errands.film(shoot);
            chrome.make_room();
        }
    });
    let rows = move || {
        let (screen, mut starts) = (explorer.track_screen().size, options(&[("", "The whole set")]));
        starts.extend(
            choice
                .start()
                .map(|scene| (choice.start.get(), format!("Your view at {}", format::zoom(&scene.subject.view.zoom)))),
        );
        let sized = |name: &str, size: Size| (name.to_owned(), format!("{name}, {}", describe(size)));
        let mut sizes: Vec<_> = MOVIE_SIZES
            .iter()
            .filter_map(|(name, ..)| Some(sized(name, named_size(&MOVIE_SIZES, name, screen)?)))
            .collect();
        sizes.push((CUSTOM.into(), CUSTOM.into()));
        let mut rows = if is_3d { Vec::new() } else { vec![menu("Start", choice.start, starts), mark()] };
        rows.push(menu("Size", choice.size, sizes));
        rows
    };
    let custom = move || {
        let sides = [("Width", choice.custom[0]), ("Height", choice.custom[1])];
        Vec::from_iter((*choice.size.read() == CUSTOM).then(|| pair(sides)))
    };
    let eases = options(&[("both", "Start and end"), ("in", "Start"), ("out", "End"), ("none", "None")]);
    let rates = ["24", "25", "30", "50", "60"].map(|rate| (rate.into(), format!("{rate} a second")));
    let (length, drift) = (("Seconds", seconds), ("Palette drift, turns/s", drift));
    let mut rest = vec![menu("Frame rate", fps, rates.into())];
    let note = if is_3d {
        rest.push(pair([length, drift]));
        "The movie goes once round the fractal from the view on screen, and is saved as an MP4 that loops."
    } else {
        let pace = pair([length, ("Or speed, doublings/s", speed)]);
        rest.extend([menu("Easing", ease, eases), pace, pair([("Spin, degrees", spin), drift])]);
        "The movie ends on the view that is on screen, and is saved as an MP4."
    };
    view! {
        <div class="movie">{rows} {custom} {rest}</div>
        <p class="note" role="status">{Signal::<String>::from(estimate)}</p>
        <p class="problem" role="alert">{Signal::<String>::from(problem)}</p>
        <div class="buttons lead">{vec![make]}</div>
        <p class="note">{note}</p>
    }
    .into_any()
}

/// The words for the present settings, and what is wrong with them.
fn estimate(choice: MovieChoice, explorer: Explorer, errands: Errands) -> [RwSignal<String>; 2] {
    let texts @ [estimate, problem] = [(); 2].map(|()| RwSignal::new(String::new()));
    let tell = move |words: String, wrong: String| _ = (estimate.try_set(words), problem.try_set(wrong));
    let hear = move |news, _| match news {
        ErrandNews::Estimate(words) => tell(words, String::new()),
        ErrandNews::Failed(wrong) => tell(String::new(), format!("{}.", format::title(&wrong))),
        _ => {}
    };
    let is_busy = Memo::new(move |_| errands.running.read().is_some());
    // Its value is the timer and the darkroom, which end when it is dropped.
    Effect::new(move |earlier| {
        drop(earlier);
        let shoot = choice.shoot(explorer).map_err(|wrong| tell(String::new(), wrong)).ok()?;
        // A rehearsal would slow the real thing, and be slowed by it.
        (!is_busy.get()).then(|| {
            tell("Working out an estimate…".into(), String::new());
            let darkroom = Rc::new(Cell::new(None));
            let slot = darkroom.clone();
            (
                Timeout::new(REST_MS, move || slot.set(Some(Darkroom::start(&Job::Estimate(shoot), Box::new(hear))))),
                darkroom,
            )
        })
    });
    texts
}
