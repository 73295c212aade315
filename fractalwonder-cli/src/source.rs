//! The Scene that a file or link, and the flags over it, ask for.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use fractalwonder_compute::find_minibrot;
use fractalwonder_core::Scene;
use fractalwonder_core::format::{png, text};

use crate::args::SceneArgs;
use crate::failure::Failure;
use crate::progress;

pub fn scene(args: &SceneArgs) -> Result<Scene, Failure> {
    let (mut scene, size) = (as_given(args)?, args.size.parse()?);
    if let Some(share) = args.find_minibrot {
        let found = progress::watched(|control| find_minibrot(&scene.subject, size, share, control));
        let found = found.map_err(|error| Failure::Input(format!("find-minibrot: {error}")))?;
        eprintln!("Found a minibrot of period {}; the zoom is now {}", found.period, found.subject.view.zoom);
        scene.subject = found.subject;
        // `--iterations N` means exactly N, here as everywhere.
        let limit: Vec<_> = args.fields().into_iter().filter(|(name, _)| *name == "iterations").collect();
        scene = scene.with_fields(&limit)?;
    }
    Ok(scene)
}

fn as_given(args: &SceneArgs) -> Result<Scene, Failure> {
    let fields = args.fields();
    Ok(match &args.source {
        None => Scene::from_fields(&fields)?,
        Some(link) if is_link(link) && !Path::new(link).exists() => Scene::from_link(link)?.with_fields(&fields)?,
        Some(path) => {
            let scene = read_file(path).map_err(|cause| Failure::Input(format!("{}: {cause}", path.escape_debug())))?;
            scene.with_fields(&fields)?
        }
    })
}

fn is_link(text: &str) -> bool {
    text.starts_with('#') || text.contains("://") || text.contains('=')
}

fn read_file(path: &str) -> Result<Scene, Box<dyn std::error::Error>> {
    let mut file = BufReader::new(File::open(path)?);
    if file.fill_buf()?.starts_with(png::SIGNATURE) {
        return Ok(png::read_scene(file)?);
    }
    let mut bytes = Vec::new();
    file.take(text::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(text::read_scene(&bytes)?)
}
