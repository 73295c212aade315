//! Picks the cheapest arithmetic that is exact enough for a view, and gets it ready.

use fractalwonder_core::number::Wide;
use fractalwonder_core::settings::Channels;
use fractalwonder_core::{Size, Subject};

use crate::kernel::Kernel;
use crate::reference::Reference;
use crate::{Control, RenderError, Stage};

pub(crate) struct Plan<'a> {
    pub subject: &'a Subject,
    pub size: Size,
    distance: bool,
    channels: Channels,
    pixel: Wide,
    /// None where plain f64 serves.
    reference: Option<&'a mut Reference>,
    /// The farthest that a pixel lies from the reference point.
    reach: Wide,
}

impl<'a> Plan<'a> {
    /// `kept` holds the reference between pictures. It is replaced if it does not serve this one.
    pub fn new(
        subject: &'a Subject,
        size: Size,
        distance: bool,
        channels: Channels,
        kept: &'a mut Option<Reference>,
    ) -> Self {
        let (fractal, centre) = (&subject.fractal, &subject.view.centre);
        let pixel = subject.view.step(size).abs();
        let radius = pixel * size.radius();
        let reference = Kernel::needs_reference(subject, pixel).then(|| {
            kept.take_if(|reference| !reference.serves(fractal, centre, pixel, radius));
            kept.get_or_insert_with(|| Reference::new(fractal, centre, pixel))
        });
        let reach =
            radius + reference.as_ref().map_or(Wide::ZERO, |reference| centre.offset_from(&reference.point).abs());
        Self { subject, size, distance, channels, pixel, reference, reach }
    }

    /// How many iterations every pixel is known to last, looking no further than `limit`.
    pub fn shared_iterations(&mut self, limit: u64, control: &Control) -> Result<u64, RenderError> {
        let Some(reference) = &mut self.reference else { return Ok(0) };
        reference.prepare(self.pixel, self.reach, limit, control)?;
        Ok(reference.first.orbit.end() as u64)
    }

    /// Whether the limit can rise at no further cost in the reference.
    pub fn serves_any_limit(&self) -> bool {
        self.reference.as_ref().is_none_or(|reference| reference.is_complete(self.reach))
    }

    /// The kernel for limits up to `limit`.
    pub fn kernel(&mut self, limit: u64, control: &Control) -> Result<Kernel<'_>, RenderError> {
        self.shared_iterations(limit, control)?;
        if let (Some(reference), Some(statistic)) = (&mut self.reference, self.channels.orbit) {
            reference.summarise(statistic, control)?;
        }
        control.enter(Stage::Pixels);
        Ok(Kernel::new(self.subject, self.size, self.reference.as_deref(), self.distance, self.channels))
    }
}
