//! The rearrangeably non-blocking fat tree that joins the sockets: Table 3.1.

/// A full fat tree.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FatTree {
    /// Its layers, with that of the sockets.
    pub height: u32,
    /// The sockets that it can join.
    pub most_sockets: f64,
    /// Its switches.
    pub switches: f64,
}

impl FatTree {
    /// The lowest that joins `sockets`.
    ///
    /// # Panics
    ///
    /// If a switch has fewer than 4 ports, with which no tree grows.
    pub fn joining(sockets: f64, switch_ports: u32) -> Self {
        assert!(switch_ports >= 4);
        let fan_out = f64::from(switch_ports / 2);
        let (mut layers, mut top_switches) = (1, 1.0);
        while 2.0 * fan_out * top_switches < sockets {
            layers += 1;
            top_switches *= fan_out;
        }
        Self {
            height: layers + 1,
            most_sockets: 2.0 * fan_out * top_switches,
            // Every port of the top layer faces down, so it needs half the switches of the others.
            switches: f64::from(2 * layers - 1) * top_switches,
        }
    }
}
