"""Every single-point mutation of a design, and a seeded sample of them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from pyslang import syntax

from .common import digest
from .design import Design, children, find_all, one_line, tokens, words

BINARY_OPERATORS = {
    "==": "!=", "!=": "==",
    "<": "<=", "<=": "<", ">": ">=", ">=": ">",
    "&&": "||", "||": "&&",
    "&": "|", "|": "&", "^": "|",
    "+": "-", "-": "+", "*": "+",
    "<<": ">>", ">>": "<<",
}  # fmt: skip
UNARY_OPERATORS = {"!": "|", "~": "", "&": "|", "|": "&", "^": "|"}
RADIXES = {"b": 2, "o": 8, "d": 10, "h": 16}
# These must be known when the design is compiled, so no switch can change them.
CONSTANT = (
    syntax.DataTypeSyntax,
    syntax.ModuleHeaderSyntax,
    syntax.FunctionPrototypeSyntax,
    syntax.ParameterDeclarationStatementSyntax,
    syntax.ParameterValueAssignmentSyntax,
    syntax.TypedefDeclarationSyntax,
    syntax.VariableDimensionSyntax,
    syntax.TimingControlSyntax,
    syntax.ElabSystemTaskSyntax,
)
SIZE_FUNCTIONS = {"$bits", "$clog2", "$size"}

Change = tuple[syntax.SyntaxNode, str, str]
"""A node, the kind of change, and the text that replaces the node."""


@dataclass(frozen=True)
class Mutant:
    name: str
    """A hash of the file's name, the change and the expression around it, but not of its line."""
    file: str
    lines: range
    span: range
    """The bytes that it replaces."""
    kind: str
    before: str
    after: str

    @property
    def is_deletion(self) -> bool:
        return self.kind == "deletion"

    def __str__(self) -> str:
        change = "is deleted" if self.is_deletion else f"becomes `{self.after}`"
        return f"{self.name} {self.file}:{self.lines[0]}: `{self.before}` {change}"


def sample(mutants: list[Mutant], seed: int, one_in: int) -> list[Mutant]:
    """Each mutant's own hash decides, so no edit elsewhere can. Every file gets at least one."""
    draws = {it: int(digest(str(seed), it.name), 16) for it in mutants}
    firsts = {it.file: it for it in sorted(mutants, key=draws.__getitem__, reverse=True)}
    return [it for it in mutants if draws[it] * one_in < 2**256 or it is firsts[it.file]]


def all_mutants(design: Design) -> list[Mutant]:
    mutator, mutants = Mutator(design), []
    for file, tree in design.trees.items():
        seen: Counter[str] = Counter()
        for node, kind, after in mutator.changes(tree.root):
            key = digest(file, kind, *(compact(it) for it in (outermost(node), node)))
            seen[key] += 1
            start, end = node.sourceRange.start, node.sourceRange.end
            first, last = (design.manager.getLineNumber(it) for it in (start, end))
            lines, span = range(first, last + 1), range(start.offset, end.offset)
            name = digest(key, str(seen[key]))[:8]
            mutants.append(Mutant(name, file, lines, span, kind, one_line(node), after))
    return mutants


class Mutator:
    """Walks the parts of a design that are worked out while it runs."""

    def __init__(self, design: Design) -> None:
        self.next_members: dict[str, str] = {}
        self.constants: set[str] = set()
        self.constant_words: set[str] = set()
        functions = []
        for tree in design.trees.values():
            functions += list(find_all(tree.root, syntax.FunctionDeclarationSyntax))
            for enum in find_all(tree.root, syntax.EnumTypeSyntax):
                members = declared_in(enum)
                self.next_members.update(zip(members, members[1:] + members[:1], strict=True))
            for parameter in find_all(tree.root, syntax.ParameterDeclarationSyntax):
                self.constant_words |= words(parameter)
                if parameter.keyword.rawText == "localparam":
                    self.constants.update(declared_in(parameter))
        names = {one_line(function.prototype.name) for function in functions}
        for _ in names:
            for function in filter(self.is_constant, functions):
                self.constant_words |= words(function) & names

    def is_constant(self, node: syntax.SyntaxNode) -> bool:
        if isinstance(node, syntax.FunctionDeclarationSyntax):
            return one_line(node.prototype.name) in self.constant_words
        if isinstance(node, syntax.InvocationExpressionSyntax):
            return one_line(node.left) in SIZE_FUNCTIONS
        return isinstance(node, CONSTANT) and not isinstance(node, syntax.NameSyntax)

    def changes(self, node: syntax.SyntaxNode) -> Iterator[Change]:
        if self.is_constant(node) or only_quiets_lint(node):
            return
        if change := self.change(node):
            yield node, *change
        for part in variable_parts(node):
            yield from self.changes(part)

    def change(self, node: syntax.SyntaxNode) -> tuple[str, str] | None:
        match node:
            case syntax.BinaryExpressionSyntax() if not is_assignment(node):
                if operator := BINARY_OPERATORS.get(node.operatorToken.rawText):
                    return "operator", f"{operand(node.left)} {operator} {operand(node.right)}"
            case syntax.PrefixUnaryExpressionSyntax():
                if (operator := UNARY_OPERATORS.get(node.operatorToken.rawText)) is not None:
                    return "operator", operator + operand(node.operand)
            case syntax.ConditionalPredicateSyntax():
                return "condition", f"!({one_line(node)})"
            case syntax.IntegerVectorExpressionSyntax() | syntax.LiteralExpressionSyntax():
                if number := other_number(compact(node)):
                    return "constant", number
            case syntax.IdentifierNameSyntax() if (name := compact(node)) in self.next_members:
                return "constant", self.next_members[name]
            case syntax.IdentifierNameSyntax() if (name := compact(node)) in self.constants:
                return "constant", f"{name} ^ 1'b1"
            case syntax.ExpressionStatementSyntax() if updates_register(node):
                return "deletion", ";"
        return None


def variable_parts(node: syntax.SyntaxNode) -> list[syntax.SyntaxNode]:
    """Its children, less what is assigned to, and less widths, bounds and labels."""
    match node:
        case syntax.BinaryExpressionSyntax() if is_assignment(node):
            return [node.right]
        case syntax.CastExpressionSyntax():
            return [node.right]
        case syntax.MultipleConcatenationExpressionSyntax():
            return [node.concatenation]
        case syntax.RangeSelectSyntax():
            return [] if node.range.rawText == ":" else [node.left]
        case syntax.AssignmentPatternItemSyntax():
            return [node.expr]
        case syntax.StandardCaseItemSyntax():
            return [node.clause]
        case syntax.ForLoopStatementSyntax():
            return [node.statement]
        case syntax.LoopGenerateSyntax():
            return [node.block]
        case syntax.IfGenerateSyntax():
            return list(children(node))[1:]
        case syntax.ScopedNameSyntax():
            return [it for it in children(node) if not isinstance(it, syntax.IdentifierNameSyntax)]
    return list(children(node))


def only_quiets_lint(node: syntax.SyntaxNode) -> bool:
    """By Verilator's convention, nothing reads a signal whose name starts with `unused`."""
    return is_assignment(node) and compact(next(children(node))).startswith("unused")


def is_assignment(node: syntax.SyntaxNode) -> bool:
    return node.kind.name.endswith("AssignmentExpression")


def updates_register(node: syntax.ExpressionStatementSyntax) -> bool:
    """A reset does not count. Verilator starts at zero, so only four states show a missing one."""
    if node.expr.kind != syntax.SyntaxKind.NonblockingAssignmentExpression:
        return False
    outer = node.parent
    while isinstance(outer, syntax.BlockStatementSyntax):
        outer = outer.parent
    return not (
        isinstance(outer, syntax.ConditionalStatementSyntax) and compact(outer.predicate) == "rst_i"
    )


def other_number(literal: str) -> str | None:
    """The literal with its lowest bit flipped; `'0` and `'1` trade places."""
    size, quote, rest = literal.partition("'")
    if not quote:
        return str(int(literal) ^ 1) if literal.isdigit() else None
    if rest in ("0", "1"):
        return f"'{int(rest) ^ 1}"
    try:
        return f"{size}'d{int(rest[1:], RADIXES[rest[0]]) ^ 1}"
    except (KeyError, ValueError):
        return None


def operand(node: syntax.SyntaxNode) -> str:
    """A new operator may bind more tightly than the old."""
    is_simple = isinstance(node, syntax.PrimaryExpressionSyntax | syntax.NameSyntax)
    return one_line(node) if is_simple else f"({one_line(node)})"


def outermost(node: syntax.SyntaxNode) -> syntax.SyntaxNode:
    """The whole assignment, condition or port connection that it is part of."""
    holders = (syntax.StatementSyntax, syntax.MemberSyntax, syntax.HierarchicalInstanceSyntax)
    while not isinstance(node, holders) and not isinstance(node.parent, holders):
        node = node.parent
    return node


def compact(node: syntax.SyntaxNode) -> str:
    return "".join(token.rawText for token in tokens(node))


def declared_in(node: syntax.SyntaxNode) -> list[str]:
    return [it.name.rawText for it in find_all(node, syntax.DeclaratorSyntax)]
