//! PNG files that carry their Scene, as its link in an `iTXt` chunk.

use std::io::{self, BufRead, Seek, Write};

use crate::scene::{Scene, SceneError, Size};

const KEYWORD: &str = "Fractal Wonder";

/// The first bytes of every PNG file.
pub const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    #[error("the PNG is damaged: {0}")]
    Damaged(String),
    #[error("the PNG holds no Fractal Wonder scene")]
    NoScene,
    #[error(transparent)]
    Scene(#[from] SceneError),
}

/// Writes an sRGB picture. `rows` is handed a sink for its RGB bytes, top row first, so the
/// picture never has to be in memory whole.
pub fn write<T, E: From<io::Error>>(
    out: impl Write + Send,
    scene: &Scene,
    size: Size,
    rows: impl FnOnce(&mut (dyn Write + Send)) -> Result<T, E>,
) -> Result<T, E> {
    let failed = |error| match error {
        png::EncodingError::IoError(error) => error,
        other => io::Error::other(other),
    };
    let mut encoder = png::Encoder::new(out, size.width(), size.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder.add_itxt_chunk(KEYWORD.into(), scene.to_link()).map_err(failed)?;
    let mut writer = encoder.write_header().map_err(failed)?;
    let mut stream = writer.stream_writer_with_size(1 << 16).map_err(failed)?;
    let result = rows(&mut stream)?;
    stream.finish().map_err(failed)?;
    writer.finish().map_err(failed)?;
    Ok(result)
}

/// The Scene of a PNG that [`write`] made.
pub fn read_scene(file: impl BufRead + Seek) -> Result<Scene, ReadError> {
    let damaged = |error: png::DecodingError| ReadError::Damaged(error.to_string());
    let reader = png::Decoder::new(file).read_info().map_err(damaged)?;
    let chunk = reader.info().utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD).ok_or(ReadError::NoScene)?;
    Ok(Scene::from_link(&chunk.get_text().map_err(damaged)?)?)
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;

    #[test]
    fn a_png_gives_back_its_scene_and_pixels() {
        let scene = Scene::from_link("#re=1e-900&zoom=1e1000&palette=ocean").unwrap();
        let mut file = Vec::new();
        write(&mut file, &scene, Size::new(2, 1).unwrap(), |sink| sink.write_all(&[1, 2, 3, 4, 5, 6])).unwrap();
        assert_eq!(read_scene(Cursor::new(&file)).unwrap(), scene);

        let mut pixels = [0; 6];
        png::Decoder::new(Cursor::new(&file)).read_info().unwrap().next_frame(&mut pixels).unwrap();
        assert_eq!(pixels, [1, 2, 3, 4, 5, 6]);
        assert!(matches!(read_scene(Cursor::new(&file[..60])), Err(ReadError::Damaged(_))));
    }
}
