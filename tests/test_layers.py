"""Imports point down the table of layers in the architecture page, and no modules import each other in a circle."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = "sage_toric_short"
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / PACKAGE).rglob("*.py")
}


def layer_rows():
    table = (ROOT / "doc/architecture.rst").read_text(encoding="utf-8").split("Layer | Its job\n")[1].split("\n\n")[0]
    return [(re.findall(r"``(\w+)", row.split("|")[0]), "no Sage" in row) for row in table.splitlines()]


def statements(node):
    """Those that can run: imports for a type checker are left out."""
    yield node
    if not (isinstance(node, ast.If) and getattr(node.test, "id", None) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from statements(child)


def imports(module):
    path = MODULES[module]
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    for node in statements(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            yield from (name if (name := f"{source}.{alias.name}") in MODULES else source for alias in node.names)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", None) == "import_module":
            yield from (resolve_name(name.value, PACKAGE) for name in node.args[:1] if isinstance(name, ast.Constant))


IMPORTS = {module: set(imports(module)) for module in MODULES}


def part(module):
    return [*module.split("."), "__init__"][1]


def test_imports_point_down_the_layers():
    depth = {name: k for k, (names, _) in enumerate(layer_rows()) for name in names}
    assert set(depth) == set(map(part, MODULES)), "the architecture page must name each folder and module"
    edges = [(module, target) for module, targets in IMPORTS.items() for target in targets if target in MODULES]
    assert len(edges) > len(MODULES)
    assert [(module, target) for module, target in edges if depth[part(target)] < depth[part(module)]] == []


def test_no_circles():
    assert set(TopologicalSorter(IMPORTS).static_order()) > set(MODULES)


def test_the_lowest_layers_need_no_sage():
    lowest = {name for names, is_plain in layer_rows() if is_plain for name in names}
    assert "kernel" in lowest
    assert [m for m in MODULES if part(m) in lowest and any(re.match(r"sage\b", name) for name in IMPORTS[m])] == []
