//! Which fractal is drawn, in how much detail, and which way up.

use fractalwonder_core::{Fractal, Point, Scene};
use fractalwonder_ui::controls::Group;
use fractalwonder_ui::navigation::Move;
use fractalwonder_ui::text::with_constant;
use leptos::prelude::*;

use super::limit::Limit;
use crate::components::controls::{Choice, Field, SceneForm, Switch, following};
use crate::components::settings::settings;
use crate::input::Steering;
use crate::state::{Chrome, Explorer};

#[component]
pub fn FractalSettings() -> impl IntoView {
    let (explorer, chrome): (Explorer, Chrome) = (expect_context(), expect_context());
    let julia = Memo::new(move |_| explorer.with(|scene| scene.subject.fractal.julia_constant().is_some()));
    let to_mandelbrot = move || explorer.go(explorer.stop().into_mandelbrot());
    let to_julia = move || explorer.go(explorer.stop().into_julia(Fractal::default_julia(), explorer.screen().size));
    let of_this_fractal = move || {
        if julia.get() {
            return Constant().into_any();
        }
        view! {
            <p class="note">"Every point has a Julia set of its own. Tap the picture to see it."</p>
            <Switch label="Preview it under the pointer" on=chrome.inset attr:data-needs-hover="" />
        }
        .into_any()
    };
    view! {
        <div class="segments" role="radiogroup" aria-label="Fractal">
            <Choice group="fractal" chosen=Signal::derive(move || !julia.get()) choose=to_mandelbrot>"Mandelbrot"</Choice>
            <Choice group="fractal" chosen=julia choose=to_julia>"Julia"</Choice>
        </div>
        {of_this_fractal}
        <Limit />
        <h3>"View"</h3>
        <Rotation />
        <Switch label="Show the readout" on=chrome.readout />
        <div class="groups">
            <details>
                <summary>"Flip and stretch"</summary>
                {settings(Group::Skew)}
            </details>
        </div>
    }
}

#[component]
fn Constant() -> impl IntoView {
    fn constant(scene: &Scene) -> Point {
        scene.subject.fractal.julia_constant().cloned().unwrap_or_default()
    }
    let explorer: Explorer = expect_context();
    let re = following(explorer, |scene| constant(scene).re.to_string());
    let im = following(explorer, |scene| constant(scene).im.to_string());
    view! {
        <SceneForm button="Set c" read=move |scene| with_constant(scene, &re.get_untracked(), &im.get_untracked())>
            <Field label="c, real" text=re attr:data-wide="" />
            <Field label="c, imaginary" text=im />
        </SceneForm>
    }
}

#[component]
fn Rotation() -> impl IntoView {
    let (explorer, steering): (Explorer, Steering) = (expect_context(), expect_context());
    let degrees =
        Memo::new(move |_| explorer.with(|scene| (scene.subject.view.rotation.round() as i32).rem_euclid(360)));
    let turn = move |event| {
        if let Ok(wanted) = event_target_value(&event).parse::<f64>() {
            steering.nudge(Move::turn(wanted - explorer.view().rotation, explorer.screen().middle()));
        }
    };
    view! {
        <label class="slider">
            "Rotation"
            <input type="range" min="0" max="359" prop:value=degrees on:input=turn />
            <span aria-hidden="true">{degrees} "°"</span>
        </label>
    }
}
