"""Find the Qt names in Python source. They are dotted, and start with their module: "QtCore.Qt.SortOrder"."""

import ast
from importlib import import_module

_QT = "qgis.PyQt"


def _imported(tree):
    """The dotted name of all that is imported from Qt, by its name in the source."""
    return {
        alias.asname or alias.name: f"{node.module}.{alias.name}".removeprefix(f"{_QT}.")
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and f"{node.module}.".startswith(f"{_QT}.")
        for alias in node.names
    }


def _dotted(node, known):
    if isinstance(node, ast.Attribute):
        owner = _dotted(node.value, known)
        return owner and f"{owner}.{node.attr}"
    return known.get(node.id) if isinstance(node, ast.Name) else None


def _keywords(tree, known):
    """A keyword of a constructor, or of `super().__init__`, is a property, a signal or the parent."""
    calls = [(_dotted(node.func, known), node) for node in ast.walk(tree) if isinstance(node, ast.Call)]
    for own in (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef) and node.bases):
        inner = [node for node in ast.walk(own) if isinstance(node, ast.Call)]
        calls += [
            (_dotted(own.bases[0], known), call) for call in inner if ast.unparse(call.func) == "super().__init__"
        ]
    return {f"{name}({keyword.arg}=)" for name, call in calls if name for keyword in call.keywords if keyword.arg}


def _members(tree, classes):
    """An object's class is not written beside it. So a member counts for each of the classes that has it in Qt 5."""
    used = {
        node.attr
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and (node.attr[0].islower() or ast.unparse(node.value) == "self")
    }
    found = set()
    for name in classes:
        module, _, own = name.partition(".")
        in_qt_5 = getattr(import_module(f"{_QT}.{module}"), own, None)
        found.update(f"{name}.{member}" for member in used & set(dir(in_qt_5)))
    return found


def qt_names(sources):
    trees = list(map(ast.parse, sources))
    classes = {name for tree in trees for name in _imported(tree).values() if ".Q" in name and name != "QtCore.Qt"}
    names = set()
    for tree in trees:
        known = _imported(tree)
        for node in tree.body:  # such as _ROLES = Qt.ItemDataRole
            if isinstance(node, ast.Assign) and _dotted(node.value, known):
                known[ast.unparse(node.targets[0])] = _dotted(node.value, known)
        names.update(known.values(), _keywords(tree, known), _members(tree, classes))
        names.update(filter(None, (_dotted(node, known) for node in ast.walk(tree))))
    return names
