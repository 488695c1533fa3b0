//! Declares a block's registers once, as `address name width "description"` rows.

macro_rules! register_map {
    (
        $(#[$attribute:meta])* $block:ident
        $($address:literal $name:ident $width:literal $description:literal,)*
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $block {
            $(#[doc = $description] $name = $address,)*
        }

        impl $block {
            /// Every register, by address.
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// Its number on the register port.
            pub const fn address(self) -> u16 {
                self as u16
            }

            /// The bits that it stores.
            pub const fn width(self) -> u32 {
                match self { $(Self::$name => $width,)* }
            }

            /// What it means.
            pub const fn description(self) -> &'static str {
                match self { $(Self::$name => $description,)* }
            }

            const fn at(address: u16) -> Option<Self> {
                match address { $($address => Some(Self::$name),)* _ => None }
            }
        }
    };
}

pub(crate) use register_map;
