//! A flag for `look` and for each of the Scene's declared settings.

use clap::error::Error;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use fractalwonder_core::Scene;
use fractalwonder_core::settings::{Kind, Preset, Setting};

pub struct SettingArgs(Vec<(&'static str, String)>);

impl SettingArgs {
    pub fn fields(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.0.iter().map(|(key, value)| (*key, value.as_str()))
    }
}

fn flag(key: &'static str) -> Arg {
    Arg::new(key).long(key).help_heading("Settings")
}

fn flag_for(setting: &Setting) -> Arg {
    let (flag, default) = (flag(setting.key), setting.text(&Scene::default()));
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
        let look =
            flag("look").value_name("NAME").help(format!("A palette and settings to start from: {}", names.join(", ")));
        command.arg(look).args(Setting::all().map(flag_for))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let keys = Setting::all().map(|setting| setting.key).chain(["look"]);
        Ok(Self(keys.filter_map(|key| Some((key, matches.get_one::<String>(key)?.clone()))).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}
