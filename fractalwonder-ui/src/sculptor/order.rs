//! The Scene that the page wants, and how it changes with time.

use fractalwonder_core::settings::Gamut;
use fractalwonder_core::space::Material;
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

impl Order {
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
