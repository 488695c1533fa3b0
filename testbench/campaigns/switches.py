"""Puts many mutants into one copy of a design, so that Verilator builds them all at once."""

from .common import CampaignError
from .design import Design
from .mutants import Mutant

SWITCH = "TWINDIMM_MUTANT"
"""The environment variable that names the mutant to turn on. No mutant has the name 0."""

PACKAGE = f"""\
package mutation_pkg;
  logic [31:0] active = $c32("std::strtoul(std::getenv(\\"{SWITCH}\\"), nullptr, 16)");
endpackage
"""
# Only Verilator knows $c32.
PLAIN_PACKAGE = "package mutation_pkg; logic [31:0] active; endpackage"


def with_switches(design: Design, mutants: list[Mutant]) -> tuple[Design, list[Mutant]]:
    """The copy, and the mutants in it. Those that do not compile are left out."""
    while errors := switched(design, mutants, PLAIN_PACKAGE).errors():
        file, line, message = errors[0]
        places = {(file, line) for file, line, _ in errors}
        sound = [it for it in mutants if all((it.file, line) not in places for line in it.lines)]
        if sound == mutants:
            raise CampaignError(f"{file}:{line}: {message}")
        mutants = sound
    return switched(design, mutants, PACKAGE), mutants


def with_one(design: Design, mutant: Mutant) -> Design:
    """The design with this mutation and no switch."""
    text, span = design.texts[mutant.file], mutant.span
    after = mutant.after if mutant.is_deletion else f"({mutant.after})"
    mutated = text[: span.start] + after.encode() + text[span.stop :]
    return Design(design.texts | {mutant.file: mutated})


def switched(design: Design, mutants: list[Mutant], package: str) -> Design:
    """Text is only added, and no line break, so that messages keep their line numbers."""
    texts = {"mutation_pkg.sv": package.encode()}
    for file, text in design.texts.items():
        additions = []
        # An outer site is listed before those within it. It must open first and close last.
        for depth, mutant in enumerate(it for it in mutants if it.file == file):
            opening, closing = wrapping(mutant)
            additions += [(mutant.span.start, 1 + depth, opening)]
            additions += [(mutant.span.stop, -depth, closing)]
        for offset, _, addition in sorted(additions, reverse=True):
            text = text[:offset] + addition.encode() + text[offset:]
        texts[file] = text
    return Design(texts)


def wrapping(mutant: Mutant) -> tuple[str, str]:
    is_on = f"mutation_pkg::active == 32'h{mutant.name}"
    if mutant.is_deletion:
        return f"begin if (!({is_on})) ", " end"
    return f"({is_on} ? ({mutant.after}) : (", "))"
