//! A recipe as a digest, for the record of outputs. A later release must give the same one, or it
//! would paint again what this one has painted.

use tintpaint_scalar::{Coverage, Light};

use super::{Recipe, values_of};
use crate::Finish;
use crate::disk::digest::{Digest, Fields};
use crate::pipeline::Prompts;

impl Recipe {
    /// Of all that decides the colours.
    pub(crate) fn fingerprint(&self) -> Digest {
        self.digest_of_parts(Self::fingerprint_of_part)
    }

    /// A sum, since the order of the parts does not matter.
    fn digest_of_parts(&self, digest: fn(&Self) -> Digest) -> Digest {
        let named = |part: &Self| match &part.name {
            Some(name) => Fields::default().bytes("part").bytes(name).word(digest(part)).digest(),
            None => digest(part),
        };
        self.parts().map(named).fold(0, Digest::wrapping_add)
    }

    fn fingerprint_of_part(&self) -> Digest {
        let Self {
            filters,
            coverage: Coverage { strength, hue, saturation, value, kept, .. },
            prompts:
                Prompts { at, not_at, like, bounds, reach, product, everywhere, classes, fit_mask },
            tolerance,
            feather,
            within,
            finish,
            old_color,
            light,
            backend: _,
            threads: _,
            order: _,
            name: _,
            earlier: _,
        } = self;
        let mut fields = Fields::default();
        for filter in filters {
            let (name, paints, amount) = values_of(filter);
            let channels = paints.iter().flat_map(|paint| paint.to_array());
            fields.bytes(name).numbers("paints", channels).numbers("by", amount);
        }
        for (name, points) in [("at", at), ("not-at", not_at)] {
            for point in points {
                fields.bytes(name).bytes(point.to_string());
            }
        }
        if let Some(finish) = finish.filter(|&finish| finish != Finish::Auto) {
            fields.bytes("finish").bytes(finish.to_string());
        }
        if let Some(bounds) = bounds {
            fields.bytes("box").bytes(bounds.to_string());
        }
        for (name, range) in [("only-saturation", saturation), ("only-value", value)] {
            fields.numbers(name, range.iter().flat_map(|range| [*range.start(), *range.end()]));
        }
        fields
            .numbers("only-hue", hue.iter().flat_map(|range| [range.start, range.end]))
            .numbers("like", like.iter().flat_map(|color| color.rgb().to_array()))
            .numbers("keep", kept.iter().flat_map(|color| color.to_array()))
            .numbers("from", old_color.iter().flat_map(|color| color.rgb().to_array()))
            .numbers("reach", *reach)
            .numbers("strength", (*strength != 1.0).then_some(*strength))
            .numbers("tolerance", *tolerance)
            .numbers("feather", *feather)
            .numbers("within", within.map(f64::from))
            .numbers("mask-class", classes.iter().map(|&class| f64::from(class)))
            .switch("fit-mask", *fit_mask)
            .switch("linear", *light == Light::Linear)
            .switch("product", *product)
            .switch("everywhere", *everywhere)
            .digest()
    }

    /// Of which filters it has, whatever their colours.
    pub(crate) fn outline(&self) -> Digest {
        self.digest_of_parts(|part| {
            let mut fields = Fields::default();
            for filter in &part.filters {
                fields.bytes(values_of(filter).0);
            }
            fields.digest()
        })
    }

    /// Whether a file in which it finds nothing simply has none of the colours that it looks for.
    pub(crate) fn selects_by_color_alone(&self) -> bool {
        self.parts().all(|part| !part.prompts.like.is_empty() && part.prompts.at.is_empty())
    }
}
