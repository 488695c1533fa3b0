"""The Verilog sources, parsed by slang as a synthesis tool would see them."""

from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

from pyslang import Bag, DiagnosticEngine, SourceManager, ast, parsing, syntax

from .common import CampaignError

Node = TypeVar("Node", bound=syntax.SyntaxNode)


def children(node: syntax.SyntaxNode) -> Iterator[syntax.SyntaxNode]:
    return (child for child in node if isinstance(child, syntax.SyntaxNode))


def find_all(node: syntax.SyntaxNode, kind: type[Node]) -> Iterator[Node]:
    if isinstance(node, kind):
        yield node
    for child in children(node):
        yield from find_all(child, kind)


def tokens(node: syntax.SyntaxNode) -> Iterator[parsing.Token]:
    for child in node:
        if isinstance(child, parsing.Token):
            yield child
        elif isinstance(child, syntax.SyntaxNode):
            yield from tokens(child)


def words(node: syntax.SyntaxNode) -> set[str]:
    return {token.rawText for token in tokens(node)}


def one_line(node: syntax.SyntaxNode) -> str:
    """Its text, with one space for each run of spaces, line breaks and comments."""
    return "".join(" " * bool(token.trivia) + token.rawText for token in tokens(node)).strip()


class Design:
    """Some files' text and syntax, by their paths below the sources' folder."""

    def __init__(self, texts: dict[str, bytes]) -> None:
        self.texts = texts
        self.manager = SourceManager()
        preprocessor = parsing.PreprocessorOptions()
        # That leaves the assertions out, which are part of the testbench.
        preprocessor.predefines = ["SYNTHESIS"]
        options = Bag([preprocessor])
        self.trees = {
            name: syntax.SyntaxTree.fromFileInMemory(text.decode(), self.manager, name, "", options)
            for name, text in texts.items()
        }

    @classmethod
    def read(cls, folder: Path) -> "Design":
        paths = sorted(folder.rglob("*.sv"))
        if not paths:
            raise CampaignError(f"there is no .sv file in {folder}")
        try:
            return cls({path.relative_to(folder).as_posix(): path.read_bytes() for path in paths})
        except UnicodeDecodeError as error:
            raise CampaignError(f"a file in {folder} is not UTF-8: {error}") from error

    def write(self, folder: Path) -> None:
        """Makes these the only sources in `folder`."""
        for stale in folder.rglob("*.sv"):
            stale.unlink()
        for name, text in self.texts.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(text)

    def errors(self) -> list[tuple[str, int, str]]:
        """The file, line and message of each error in elaborating every top module."""
        compilation = ast.Compilation()
        for tree in self.trees.values():
            compilation.addSyntaxTree(tree)
        engine, manager = DiagnosticEngine(self.manager), self.manager
        return [
            (
                manager.getFileName(it.location),
                manager.getLineNumber(it.location),
                engine.formatMessage(it),
            )
            for it in compilation.getAllDiagnostics()
            if it.isError()
        ]

    def files_under(self, tops: set[str]) -> dict[str, set[str]]:
        """For each top module, the files of all the modules and packages that it uses."""
        homes = {
            unit.header.name.rawText: name
            for name, tree in self.trees.items()
            for unit in find_all(tree.root, syntax.ModuleDeclarationSyntax)
        }
        if absent := tops - homes.keys():
            raise CampaignError(f"the Verilog has no module `{min(absent)}`")
        uses = {
            name: {homes[unit] for unit in units_named(tree.root) if unit in homes}
            for name, tree in self.trees.items()
        }

        def closure(name: str) -> set[str]:
            found = {name}
            while fresh := set().union(*(uses[it] for it in found)) - found:
                found |= fresh
            return found

        return {top: closure(homes[top]) for top in tops}


def units_named(root: syntax.SyntaxNode) -> Iterator[str]:
    """The names that may be those of a module or of a package."""
    yield from (it.type.rawText for it in find_all(root, syntax.HierarchyInstantiationSyntax))
    yield from (it.package.rawText for it in find_all(root, syntax.PackageImportItemSyntax))
    yield from (one_line(it.left) for it in find_all(root, syntax.ScopedNameSyntax))
