//! A flag for `look` and for each of the Scene's declared settings.

use clap::error::Error;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use fractalwonder_core::settings::{Kind, Preset, Setting};
use fractalwonder_core::space::{Formula, Marching};
use fractalwonder_core::{Fractal, Scene};

const IN_3D: &str = "3D";

pub struct SettingArgs(Vec<(&'static str, String)>);

impl SettingArgs {
    pub fn fields(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.0.iter().map(|(key, value)| (*key, value.as_str()))
    }
}

fn flag(key: &'static str) -> Arg {
    Arg::new(key).long(key).help_heading("Settings")
}

fn first_view(fractal: Fractal) -> Scene {
    let mut scene = Scene::default();
    scene.switch_to(fractal);
    scene
}

fn flag_for(setting: &Setting) -> Arg {
    let has_it = |fractal: &Fractal| Setting::of(fractal).any(|own| own.key == setting.key);
    let spatial =
        Formula::all().map(Fractal::Spatial).filter(|fractal| has_it(fractal) && !has_it(&Fractal::Mandelbrot));
    let mut defaults: Vec<String> = spatial.map(|fractal| setting.text(&first_view(fractal))).collect();
    defaults.dedup();
    let (flag, default) = match defaults.as_slice() {
        [] => (flag(setting.key), setting.text(&Scene::default())),
        [default] => (flag(setting.key).help_heading(IN_3D), default.clone()),
        _ => (flag(setting.key).help_heading(IN_3D), "the fractal's own".into()),
    };
    let flag = flag.help(format!("{}: {} [default: {default}]", setting.help, setting.kind.describe()));
    match setting.kind {
        Kind::Choice(_) => flag.value_name("NAME"),
        Kind::Number(..) => flag.value_name("X").allow_hyphen_values(true),
        Kind::Whole(..) => flag.value_name("N").allow_hyphen_values(true),
        // Without the equals sign, a bare switch would swallow the file that follows it.
        Kind::Switch => flag.value_name("on|off").num_args(0..=1).require_equals(true).default_missing_value("on"),
        Kind::Colour => flag.value_name("RRGGBB"),
    }
}

impl Args for SettingArgs {
    fn augment_args(command: Command) -> Command {
        let names: Vec<&str> = Preset::all().map(|preset| preset.name).collect();
        let in_3d: Vec<&str> = Preset::in_3d().map(|preset| preset.name).collect();
        let looks = format!("A palette and settings to start from: {}; in 3D, {}", names.join(", "), in_3d.join(", "));
        let presets = Marching::PRESETS.map(|(name, _)| name).join(", ");
        let marching = flag(Marching::KEY)
            .help_heading(IN_3D)
            .help(format!("Steps, safety and precision: {presets} [default: normal]"));
        command
            .arg(flag("look").value_name("NAME").help(looks))
            .args(Setting::all().map(flag_for))
            .arg(marching.value_name("NAME"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let keys = Setting::all().map(|setting| setting.key).chain(["look", Marching::KEY]);
        Ok(Self(keys.filter_map(|key| Some((key, matches.get_one::<String>(key)?.clone()))).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}
