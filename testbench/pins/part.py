"""The chips' datasheet, as the macros that the pin-level model reads."""

from typing import Any

# A chip's bank and address pins, by its density in Mbit and its data pins.
ADDRESS_BITS = {
    (256, 8): (2, 13),
    (512, 8): (2, 14),
    (1024, 8): (3, 14),
    (2048, 8): (3, 15),
    (256, 16): (2, 13),
    (512, 16): (2, 13),
    (1024, 16): (3, 13),
    (2048, 16): (3, 14),
}


def header(config: dict[str, Any], model: str) -> str:
    """The text of ddr2_part.svh. It takes nothing from the controller's registers."""
    device = config["device"]
    bank_bits, row_bits = ADDRESS_BITS[device["density_mbit"], device["width"]]
    macros: dict[str, object] = {
        "MODEL": model,
        "RANKS": config["memory"]["ranks"],
        "DQ_BITS": device["width"],
        "BANK_BITS": bank_bits,
        "ROW_BITS": row_bits,
    }
    for key, value in config["timing"].items():
        if key.endswith("_ns"):
            macros[f"{key.removesuffix('_ns').upper()}_PS"] = f"64'd{round(value * 1000)}"
        else:
            macros[key.upper()] = f"64'd{value}"
    lines = "".join(f"`define DDR2_{name} {value}\n" for name, value in macros.items())
    return f"// twindimm DDR2 part, version 1.\n`ifndef DDR2_MODEL\n{lines}`endif\n"


def pauses(config: dict[str, Any]) -> dict[str, int]:
    """Clocks of idleness in which the first rank reaches its first timeout, and passes its last."""
    margin, most = 500, 20_000
    timeouts = [value for key, value in config["power"].items() if key.endswith("_timeout")]
    firsts = [value[0] if isinstance(value, list) else value for value in timeouts]
    reached = [clocks for clocks in firsts if clocks != "off" and clocks <= most] or [0]
    return {"NAP": min(*reached, margin), "REST": max(reached) + margin}
