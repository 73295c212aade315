//! The Scene that the page wants, and how it changes with time.

use fractalwonder_core::settings::Gamut;
use fractalwonder_core::space::{Bounds, Material};
use fractalwonder_core::{Scene, Size};
use fractalwonder_ui::colouring::Cycling;
use fractalwonder_ui::host;
use fractalwonder_ui::protocol::Reply;

/// A gesture that has sent nothing for this long is resting, and its picture is worth finishing.
const REST_MS: f64 = 200.0;
const LOOPS_A_SECOND: f64 = 0.05;

pub struct Order {
    pub serial: u32,
    pub scene: Scene,
    pub screen: Size,
    pub moving: bool,
    pub arrived: f64,
}

/// Roughly what a ray of it may cost, wherever the camera is.
fn effort(scene: &Scene) -> f64 {
    let Some((body, _)) = scene.subject.staged() else { return 0.0 };
    let (marching, finish) = (scene.subject.space.marching, scene.look.finish);
    let surfaces = if finish.material == Material::Glass { 1 + finish.refractions } else { 1 };
    let cover = if body.bounds == Bounds::Endless { 4 } else { 1 };
    f64::from(body.iterations * marching.steps * surfaces * cover) / marching.safety
}

impl Order {
    /// Whether the pace that was measured on this says little of the next Scene.
    pub fn is_far_from(&self, next: &Scene, moving: bool) -> bool {
        (!moving && next.subject != self.scene.subject) || effort(next) > 1.5 * effort(&self.scene)
    }

    pub fn is_moving(&self) -> bool {
        self.moving && host::now() - self.arrived < REST_MS
    }
}

/// What is shown besides what the Scene says.
#[derive(Default)]
pub struct Clock {
    pub hidden: bool,
    pub has_wide_display: bool,
    palette: Cycling,
    shape: Cycling,
}

impl Clock {
    /// The Scene as it is to be shown now.
    pub fn moment(&mut self, scene: &Scene) -> Scene {
        let (mut scene, now) = (scene.clone(), host::now());
        let (space, style) = (&mut scene.subject.space, &mut scene.look.style);
        space.advance(self.shape.advance(if space.is_animated() { LOOPS_A_SECOND } else { 0.0 }, now, !self.hidden));
        let turn = self.palette.advance(style.cycling, now, !self.hidden);
        if self.palette.is_running() {
            host::reply(&Reply::Turned(turn));
        }
        style.offset += turn;
        if !self.has_wide_display {
            style.gamut = Gamut::Srgb;
        }
        scene
    }

    /// Whether each moment needs rays of its own. The palette is in those of glass.
    pub fn changes_shape(&self, scene: &Scene) -> bool {
        let is_glass = scene.subject.fractal.is_marched() && scene.look.finish.material == Material::Glass;
        self.shape.is_running() || (self.palette.is_running() && is_glass)
    }

    /// Whether the picture keeps changing by itself.
    pub fn is_running(&self) -> bool {
        self.palette.is_running() || self.shape.is_running()
    }
}
