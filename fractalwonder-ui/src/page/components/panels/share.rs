//! Taking the picture away, as a link or a file.

use fractalwonder_core::{Iterations, Size, View};
use fractalwonder_ui::files::Format;
use fractalwonder_ui::files::export::{Output, PRINT_SIZES, describe, fitted, named_size, typed_size};
use fractalwonder_ui::storage::Record;
use fractalwonder_ui::text::format;
use leptos::prelude::*;

use super::movie::{self, MovieChoice};
use crate::components::controls::{Choice, Field, Menu, button};
use crate::input::Steering;
use crate::state::{Asked, Chrome, Engine, Errands, Explorer, Files, Notices, Severity};

const WINDOW: &str = "This window";
const FILE: &str = "As the file asks";
const CUSTOM: &str = "Custom";

#[component]
pub fn Share() -> impl IntoView {
    let (explorer, steering): (Explorer, Steering) = (expect_context(), expect_context());
    let (notices, chrome): (Notices, Chrome) = (expect_context(), expect_context());
    let copy_link = move || {
        steering.finish();
        // The query holds settings of this device, which are no part of the picture.
        let address = window().location().href().unwrap_or_default();
        let site = address.split(['?', '#']).next().unwrap_or_default();
        notices.copy("Link", format!("{site}{}", explorer.scene().to_link()));
        chrome.make_room();
    };
    let is_3d = Memo::new(move |_| explorer.with(|scene| scene.subject.fractal.is_3d()));
    let SizeChoice { is_movie, movie, .. } = expect_context();
    let kind = move |name: &'static str, means: bool| {
        let chosen = Signal::derive(move || is_movie.get() == means);
        view! { <Choice group="export" chosen choose=move || is_movie.set(means)>{name}</Choice> }.into_any()
    };
    let form = move || {
        if is_movie.get() {
            let is_3d = is_3d.get();
            untrack(|| movie::settings(movie, is_3d))
        } else {
            Picture().into_any()
        }
    };
    view! {
        <p class="note">"The link opens this very picture, at any depth."</p>
        <div class="buttons">{vec![button("Copy link", copy_link)]}</div>
        <h3>"Export"</h3>
        <div class="segments" role="radiogroup" aria-label="Export">{vec![kind("Picture", false), kind("Movie", true)]}</div>
        {form}
        {move || Vec::from_iter((!is_3d.get()).then(|| untrack(locations)))}
    }
}

/// What the user has chosen to export, and how large, which outlasts the panel.
#[derive(Clone, Copy)]
pub struct SizeChoice {
    name: RwSignal<String>,
    custom: [RwSignal<String>; 2],
    is_movie: RwSignal<bool>,
    movie: MovieChoice,
}

impl SizeChoice {
    pub fn new() -> Self {
        let [name, width, height] = [WINDOW, "3000", "2000"].map(|text| RwSignal::new(text.to_owned()));
        Self { name, custom: [width, height], is_movie: RwSignal::new(false), movie: MovieChoice::new() }
    }

    fn framing(self, explorer: Explorer, asked: Option<Asked>) -> Result<(View, Size), String> {
        let screen = explorer.screen().size;
        let size = match (self.name.read().as_str(), asked) {
            (FILE, Some(asked)) if asked.shown == explorer.view() => return Ok((asked.view, asked.size)),
            (FILE, Some(asked)) => asked.size,
            (CUSTOM, _) => typed_size(&self.custom[0].read(), &self.custom[1].read())?,
            (name, _) => named_size(&PRINT_SIZES, name, screen).unwrap_or(screen),
        };
        Ok((fitted(&explorer.scene(), screen, size), size))
    }
}

#[component]
fn Picture() -> impl IntoView {
    let (explorer, errands, files): (Explorer, Errands, Files) = (expect_context(), expect_context(), expect_context());
    let (steering, chrome, choice): (Steering, Chrome, SizeChoice) =
        (expect_context(), expect_context(), expect_context());
    let problem = RwSignal::new(String::new());
    let export = move |label, output: Output| {
        button(label, move || {
            steering.finish();
            let framing = choice.framing(explorer, files.asked.get());
            let refusal =
                framing.and_then(|(view, size)| output.check(size).map(|()| errands.export(output, view, size)));
            if refusal.is_ok() {
                chrome.make_room();
            }
            problem.set(refusal.err().unwrap_or_default());
        })
    };
    let menu = move || {
        let screen = explorer.track_screen().size;
        let sized = |name: &str, size: Size| (name.to_owned(), format!("{name}, {}", describe(size)));
        let mut options = vec![sized(WINDOW, screen)];
        options.extend(files.asked.get().map(|asked| sized(FILE, asked.size)));
        options.extend(
            PRINT_SIZES.iter().filter_map(|(name, ..)| Some(sized(name, named_size(&PRINT_SIZES, name, screen)?))),
        );
        options.push((CUSTOM.into(), CUSTOM.into()));
        let choose = move |name| {
            choice.name.set(name);
            problem.set(String::new());
        };
        view! { <Menu label="Size" options value=choice.name.into() choose /> }.into_any()
    };
    view! {
        <div class="size">{menu}</div>
        <div class="buttons" hidden=Signal::derive(move || choice.name.read() != CUSTOM.to_owned())>
            <Field label="Width" text=choice.custom[0] />
            <Field label="Height" text=choice.custom[1] />
        </div>
        <p class="problem" role="alert">{Signal::<String>::from(problem)}</p>
        <div class="buttons lead">{vec![export("Download PNG", Output::Png)]}</div>
        <div class="buttons">{vec![export("Copy image", Output::Clipboard), export("Raw data (.npy)", Output::Raw)]}</div>
        <p class="note">
            "It is drawn afresh at this size, with all that is on screen, and a PNG has the link inside it. "
            "You can go on exploring meanwhile."
        </p>
    }
}

fn locations() -> AnyView {
    view! {
        <h3>"For other programs"</h3>
        <p class="note">"This location, for Kalles Fraktaler or Fraktaler 3."</p>
        <div class="buttons">{vec![location("Save .kfr", Format::Kfr), location("Save .f3.toml", Format::F3)]}</div>
    }
    .into_any()
}

fn location(label: &'static str, kind: fn(u64) -> Format) -> AnyView {
    let (explorer, engine, files): (Explorer, Engine, Files) = (expect_context(), expect_context(), expect_context());
    let (steering, notices): (Steering, Notices) = (expect_context(), expect_context());
    button(label, move || {
        steering.finish();
        let scene = explorer.scene();
        let limit = match scene.subject.iterations {
            Iterations::Exactly(limit) => Some(limit),
            Iterations::Auto => engine.status.read().limit,
        };
        let Some(limit) = limit else {
            return notices.show(Severity::Problem, "The iteration limit is not known yet. Wait for the picture.");
        };
        files.save(&format::file_stem(&scene).replace('.', "_"), kind(limit), vec![Record::View(scene.into()).write()]);
    })
}
