//! One list of filters makes the public enum, and what keeps the other crates in step with it.

macro_rules! filters {
    ($(#[$enum_doc:meta])* pub enum Filter {$(
        $(#[$doc:meta])*
        $variant:ident $(($($field:ident: $setting:ty),+))?, $name:literal $(, ($($example:expr),+))?;
    )+}) => {
        $(#[$enum_doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Filter {
            $($(#[$doc])* $variant $(($($setting),+))?,)+
        }

        /// A [`Filter`] that other crates can match without a wildcard, so that a forgotten kernel
        /// does not compile. It grows with every filter, so only tintpaint's crates may rely on it.
        #[doc(hidden)]
        #[derive(Clone, Copy)]
        pub enum EveryFilter<'a> {
            $($variant $(($(&'a $setting),+))?,)+
        }

        /// Only tintpaint's crates may rely on these.
        #[doc(hidden)]
        impl Filter {
            pub const NAMES: [&str; [$($name),+].len()] = [$($name),+];

            /// One of each, in the order of `NAMES`.
            pub fn examples() -> [Self; Self::NAMES.len()] {
                [$(Self::$variant $(($($example),+))?),+]
            }

            pub const fn every(&self) -> EveryFilter<'_> {
                match self {
                    $(Self::$variant $(($($field),+))? => EveryFilter::$variant $(($($field),+))?,)+
                }
            }
        }
    };
}
pub(crate) use filters;
