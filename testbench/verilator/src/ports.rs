//! The top module's ports: checking them against Verilator's, and the C++ that copies them.

use std::collections::BTreeMap;

const CLOCK: &str = "clk_i";

/// A port of the top module.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Port {
    /// Its name in the Verilog.
    pub name: String,
    /// Its width in bits. A packed struct or array counts as one vector.
    pub width: u32,
}

impl Port {
    /// A port of `width` bits.
    pub fn new(name: impl Into<String>, width: u32) -> Self {
        let name = name.into();
        Self { name, width }
    }
}

/// The ports that the caller drives and reads. The clock is not among them.
pub(crate) struct Interface<'a> {
    pub(crate) inputs: &'a [Port],
    pub(crate) outputs: &'a [Port],
}

impl Interface<'_> {
    /// The functions that `cpp/shim.cpp` calls to move values between frames and the model.
    pub(crate) fn copying_code(&self) -> String {
        let (loads, stores) = (calls("load", self.inputs), calls("store", self.outputs));
        format!(
            "static void apply_inputs(Vtop& top, const uint32_t* frame) {{\n{loads}}}\n\
             static void read_outputs(const Vtop& top, uint32_t* frame) {{\n{stores}}}\n"
        )
    }

    /// Every way in which the ports in the Verilated model's header differ from these.
    pub(crate) fn differences(&self, model_header: &str) -> Vec<String> {
        let mut declared: BTreeMap<_, _> = model_header.lines().filter_map(declaration).collect();
        let clock = Port::new(CLOCK, 1);
        let inputs = [&clock].into_iter().chain(self.inputs);
        let inputs = inputs.map(|port| (port, "input"));
        let outputs = self.outputs.iter().map(|port| (port, "output"));

        let mut differences = Vec::new();
        for (Port { name, width }, direction) in inputs.chain(outputs) {
            differences.push(match declared.remove(name.as_str()) {
                None => format!("{direction} `{name}` of width {width} is missing, or not packed"),
                Some((found, _)) if found != direction => {
                    format!("`{name}` is an {found}, but must be an {direction}")
                }
                Some((_, found)) if found != *width => {
                    format!("{direction} `{name}` has width {found}, but must have width {width}")
                }
                Some(_) => continue,
            });
        }
        // A further output does no harm, but a further input would quietly stay at zero.
        let undriven = declared.iter().filter(|(_, (found, _))| *found == "input");
        differences.extend(undriven.map(|(name, _)| format!("nothing drives input `{name}`")));
        differences
    }
}

/// The length of a frame that holds `ports`.
pub(crate) fn words(ports: &[Port]) -> usize {
    let words = |port: &Port| port.width.div_ceil(u32::BITS) as usize;
    ports.iter().map(words).sum()
}

fn calls(function: &str, ports: &[Port]) -> String {
    let call = |(index, Port { name, width }): (usize, &Port)| {
        let offset = words(&ports[..index]);
        format!("    {function}<{width}>(top.{name}, frame + {offset});\n")
    };
    ports.iter().enumerate().map(call).collect()
}

/// The name, direction and width in a line such as `VL_OUTW(&data_o,511,0,16);`.
fn declaration(line: &str) -> Option<(&str, (&'static str, u32))> {
    let (kind, arguments) = line.trim().strip_suffix(");")?.split_once("(&")?;
    let direction = match kind.trim_end_matches(|c: char| c.is_ascii_digit() || c == 'W') {
        "VL_IN" => "input",
        "VL_OUT" => "output",
        "VL_INOUT" => "inout",
        _ => return None,
    };
    let mut arguments = arguments.split(',');
    let name = arguments.next()?;
    let msb: i32 = arguments.next()?.parse().ok()?;
    let lsb: i32 = arguments.next()?.parse().ok()?;
    Some((name, (direction, msb.abs_diff(lsb) + 1)))
}
