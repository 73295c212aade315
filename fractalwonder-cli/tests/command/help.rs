//! The help, the version and the completions.

use tempfile::TempDir;

use crate::run;

#[test]
fn every_command_has_examples_whose_flags_exist() {
    let folder = TempDir::new().unwrap();
    let palettes = ["palette ", "palette list ", "palette from-image ", "palette convert "];
    for command in ["", "render ", "movie ", "link ", "completions "].into_iter().chain(palettes) {
        let help = run(folder.path(), &format!("{command}--help")).stdout;
        let examples = help.split_once("Examples:").unwrap().1;
        assert!(examples.contains(&format!("fractalwonder {command}")), "{command}");
        for example in examples.lines().filter_map(|line| line.split_once("fractalwonder ")) {
            // Every flag before this one must have been understood for it to be reached.
            let args = example.1.split(['>', '|', ')']).next().unwrap().trim();
            assert_eq!(run(folder.path(), &format!("{args} --help")).code, 0, "{args}");
        }
    }
    assert_eq!(run(folder.path(), "--version").stdout, concat!("fractalwonder ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn completions_know_the_flags_of_each_command() {
    let folder = TempDir::new().unwrap();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(folder.path(), &format!("completions {shell}")).stdout;
        assert!(["shard", "light-angle", "contrast-stretch"].iter().all(|flag| script.contains(flag)), "{shell}");
    }
}
