//! Declares a block's registers once, as `address name width access "description"` rows.
//!
//! A row that gives no [`Access`](crate::registers::Access) has `SetUp`.

macro_rules! register_map {
    (
        $(#[$attribute:meta])* $block:ident
        $($address:literal $name:ident $width:literal $($access:ident)? $description:literal,)*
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

            /// When it takes writes.
            pub const fn access(self) -> $crate::registers::Access {
                match self {
                    $(Self::$name => [
                        $($crate::registers::Access::$access,)? $crate::registers::Access::SetUp
                    ][0],)*
                }
            }

            /// Whether it can change while its block runs.
            pub const fn is_live(self) -> bool {
                matches!(self.access(), $crate::registers::Access::Live)
            }

            /// What it means.
            pub const fn description(self) -> &'static str {
                match self { $(Self::$name => $description,)* }
            }

            pub(crate) fn definitions() -> Vec<$crate::registers::Definition> {
                vec![$($crate::registers::Definition {
                    name: stringify!($name),
                    address: $address,
                    count: 1,
                    width: $width,
                    access: Self::$name.access(),
                    description: $description,
                },)*]
            }

            const fn at(address: u16) -> Option<Self> {
                match address { $($address => Some(Self::$name),)* _ => None }
            }
        }
    };
}

pub(crate) use register_map;
