//! A palette from a stripe of an image.

use fractalwonder_core::colour::{Direction, Palette, Stripe};
use fractalwonder_ui::palettes::{Dial, background};
use leptos::html::Canvas;
use leptos::prelude::*;
use web_sys::Blob;

use super::decode::{Pixels, decode};
use super::parts::{Touch, button_if, changing, group, pad, swatch, text};
use super::rows;
use crate::components::controls::{Toggle, button};
use crate::state::{Desk, Notices, Palettes};

const DIRECTIONS: [Direction; 2] = [Direction::Horizontal, Direction::Vertical];

#[derive(Clone, Copy)]
struct Source {
    name: StoredValue<String>,
    pixels: RwSignal<Option<Pixels>>,
    /// What the stripe gives, if anything.
    palette: RwSignal<Option<Palette>>,
    problem: RwSignal<String>,
    desk: Desk,
}

impl Source {
    /// Changes the stripe and previews its palette, as one frame of a drag.
    fn adjust(self, change: &dyn Fn(&mut Stripe)) {
        self.desk.stripe.update(change);
        let Some(Pixels { size, rgba }) = &*self.pixels.read_untracked() else { return };
        let pixel = |x: u32, y: u32| rgba.as_chunks().0[(y * size[0] + x) as usize];
        let palette =
            self.desk.stripe.get_untracked().gradient(&self.name.read_value(), *size, pixel).map(Palette::custom);
        self.problem.set(if palette.is_none() { "That part of the image is transparent." } else { "" }.into());
        self.palette.set(palette.clone());
        if let Some(palette) = palette {
            self.desk.preview(palette);
        }
    }

    fn commit(self, change: &dyn Fn(&mut Stripe)) {
        self.adjust(change);
        self.desk.settle();
    }

    /// Ends the offer, and gives its palette, which Undo may have taken off the picture.
    fn take(self) -> Palette {
        let palette = self.palette.get_untracked().unwrap_or_default();
        self.desk.show(palette.clone());
        self.desk.close_offer();
        palette
    }
}

pub fn from_image(name: &str, file: Blob) -> AnyView {
    let (desk, stored, notices): (Desk, Palettes, Notices) = (expect_context(), expect_context(), expect_context());
    let source = Source {
        name: StoredValue::new(name.rsplit_once('.').map_or(name, |(stem, _)| stem).into()),
        pixels: RwSignal::default(),
        palette: RwSignal::default(),
        problem: RwSignal::default(),
        desk,
    };
    let canvas = NodeRef::<Canvas>::new();
    Effect::new(move || {
        let (Some(canvas), file) = (canvas.get(), file.clone()) else { return };
        leptos::task::spawn_local(async move {
            match decode(&file, &canvas).await {
                _ if source.pixels.is_disposed() => {}
                Ok(pixels) => {
                    source.pixels.set(Some(pixels));
                    // The message may be about other files of the same drop.
                    notices.outlast(|| source.commit(&|_| {}));
                }
                Err(why) => source.problem.set(format!("This file {why}.")),
            }
        });
    });

    let is_waiting = move || source.pixels.read().is_none() && source.problem.read().is_empty();
    let waiting = Signal::derive(move || if is_waiting() { "Reading the image…" } else { "" }.to_owned());
    let controls = move || if source.pixels.read().is_some() { untrack(|| controls(&source)) } else { Vec::new() };
    let is_made = Signal::derive(move || source.palette.read().is_some());
    let edit = move || {
        source.take();
        desk.edit();
    };
    let ending = vec![
        button_if(is_made, "Save", Box::new(move || stored.add(vec![source.take()]))),
        button_if(is_made, "Edit", Box::new(edit)),
        button("Cancel", move || desk.cancel_offer()),
    ];
    group(
        "sheet",
        vec![
            text("name", name.to_owned()),
            picture(&source, canvas),
            text("note", waiting),
            text("problem", source.problem),
            changing(Box::new(controls)),
            group("foot buttons", ending),
        ],
    )
}

/// The image, on which the stripe is shown and dragged.
fn picture(&source: &Source, canvas: NodeRef<Canvas>) -> AnyView {
    let frame = Signal::derive(move || {
        let Stripe { direction, position, breadth, .. } = source.desk.stripe.get();
        let start = (position - breadth / 2.0).clamp(0.0, 1.0 - breadth);
        let [across, down] = if direction == Direction::Horizontal { ["top", "height"] } else { ["left", "width"] };
        format!("{across}:{}%;{down}:{}%", 100.0 * start, 100.0 * breadth)
    });
    let touched = Callback::new(move |Touch { x, y, .. }| {
        source.adjust(&|stripe| {
            let across = if stripe.direction == Direction::Horizontal { y } else { x };
            stripe.position = (across.clamp(0.0, 1.0) * 1e3).round() / 1e3;
        });
    });
    pad(
        "photo",
        vec![view! { <canvas node_ref=canvas aria-hidden="true" /> }.into_any(), swatch("band", frame)],
        touched,
    )
}

fn controls(&source: &Source) -> Vec<AnyView> {
    let stripe = source.desk.stripe;
    let colours =
        move || source.palette.get().map(|it| background(&it.gradient(), (0.0, 1.0), 256)).unwrap_or_default();
    let direction = Signal::derive(move || usize::from(stripe.get().direction == DIRECTIONS[1]));
    let turn = Callback::new(move |place: usize| source.commit(&|stripe| stripe.direction = DIRECTIONS[place]));
    let mut rows = vec![rows::menu("Direction", &["Along a row", "Down a column"], direction, turn)];
    for Dial { label, scale, get, set } in Dial::STRIPE {
        let adjust = Callback::new(move |to| source.adjust(&|stripe| set(stripe, to)));
        rows.push(rows::number(label, scale, Signal::derive(move || get(&stripe.get())), adjust));
    }
    let stretch = move |wanted| source.commit(&|stripe| stripe.stretch = wanted);
    rows.push(
        view! { <Toggle label="Stretch the contrast" on=Signal::derive(move || stripe.get().stretch) set=stretch /> }
            .into_any(),
    );
    vec![swatch("swatch", Signal::derive(colours)), group("rows", rows)]
}
