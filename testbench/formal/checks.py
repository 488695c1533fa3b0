"""The checks on a proof. Each returns what it showed, or raises ProofError."""

from collections.abc import Callable
from functools import partial

from .plan import Proof, Search, Seed
from .solver import Answer, ProofError, Workspace

Check = Callable[[Workspace], str]

NO_COVERS = "chformal -cover -remove"
# z3 is faster on a run up to this long if asked about it whole, and on a longer one clock by clock.
SHORT = 20


def checks_of(proof: Proof) -> dict[str, Check]:
    checks: dict[str, Check] = {"induction": prove_by_induction} if proof.layers else {}
    for number, search in enumerate(proof.bounded, start=1):
        checks[f"bounded-{number}"] = partial(prove_to_depth, search)
    for number, search in enumerate(proof.covers, start=1):
        checks[f"covers-{number}"] = partial(reach_covers, search)
    return checks | {f"seed-{seed.name}": partial(find_seed, seed) for seed in proof.seeds}


def prove_by_induction(workspace: Workspace) -> str:
    proof = workspace.proof
    if proof.layers[-1].patterns:
        raise ProofError("the last layer must have no patterns, so that no assertion is left out")
    models, given = {"base": NO_COVERS}, list[str]()
    for layer in proof.layers:
        own = [f"c:{pattern}" for pattern in layer.patterns]
        commands = [NO_COVERS, *(f"select -assert-min 1 {cells} t:$assert %i" for cells in own)]
        commands += [f"chformal -assert2assume {cells}" for cells in given]
        if own:
            commands += [f"select -set own {' '.join(own)}", "chformal -assert -remove @own %n"]
        models[layer.name] = "; ".join(commands)
        given += own
    workspace.write_models(proof.parameters, models)

    clocks = proof.boot + max(layer.depth for layer in proof.layers)
    # is_running never falls, so the step need not start before it has risen.
    (workspace.folder / "base.smtc").write_text(f"state {proof.boot}\nassert [is_running]\n")
    (workspace.folder / "step.smtc").write_text("always\nassume [is_running]\n")
    require(search(workspace, "base", clocks, "--smtc", "base.smtc", *traced("base")), "from reset")
    for layer in proof.layers:
        options = ["-i", "-t", f"{layer.depth}:{layer.depth}", *traced(layer.name)]
        answer = workspace.solve(layer.name, "--smtc", "step.smtc", *options)
        require(answer, "in the induction step")
    return "holds for ever"


def prove_to_depth(bound: Search, workspace: Workspace) -> str:
    write_search(workspace, bound, NO_COVERS)
    require(search(workspace, "search", bound.depth, *traced("search")), "from reset")
    return f"holds for {bound.depth} clocks"


def reach_covers(covers: Search, workspace: Workspace) -> str:
    write_search(workspace, covers, "chformal -assert -remove")
    answer = workspace.solve("search", "--noinfo", "-c", "-t", str(covers.depth))
    if not answer.passed or not answer.reached:
        missed = ", ".join(answer.unreached) or "any cover"
        raise ProofError(f"no run of {covers.depth} clocks reaches {missed}")
    return f"all {len(answer.reached)} reached by clock {answer.step}"


def find_seed(seed: Seed, workspace: Workspace) -> str:
    workspace.plant(seed)
    # With the other assertions gone, only that property can fail.
    only = f"select -assert-count 1 c:{seed.breaks}; chformal -assert -remove c:{seed.breaks} %n"
    write_search(workspace, seed.search, f"{NO_COVERS}; {only}")
    answer = search(workspace, "search", seed.search.depth, "--noinfo")
    if answer.passed:
        raise ProofError(f"the bug does not break {seed.breaks} in {seed.search.depth} clocks")
    return f"breaks {seed.breaks} within {answer.step + 1} clocks of reset"


def write_search(workspace: Workspace, bound: Search, commands: str) -> None:
    proof = workspace.proof
    no_lemmas = {"LEMMAS": 0} if proof.layers else {}
    parameters = {**proof.parameters, **bound.parameters, **no_lemmas}
    workspace.write_models(parameters, {"search": commands})


def search(workspace: Workspace, model: str, clocks: int, *options: str) -> Answer:
    steps = ["--noincr", "-t", f"0:{clocks}:{clocks}"] if clocks <= SHORT else ["-t", str(clocks)]
    return workspace.solve(model, *steps, *options)


def traced(model: str) -> list[str]:
    """A seed's run is not traced, since writing it takes longer than finding it."""
    return ["--dump-vcd", f"{model}.vcd"]


def require(answer: Answer, where: str) -> None:
    if not answer.passed:
        broken = ", ".join(dict.fromkeys(answer.broken)) or "is_running"
        raise ProofError(f"{broken} fails {where}; see {answer.trace}")
