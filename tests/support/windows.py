"""Conditions of Windows, brought about here."""

import ast
import os
from contextlib import contextmanager
from importlib.machinery import SourceFileLoader
from pathlib import Path

import numpy as np
import pytest


@contextmanager
def private_folders():
    """Lists what is renamed out of a folder that was made with mode 700: on Windows it would stay closed to others."""
    private, moved_out, mkdir = [], [], os.mkdir

    def making(path, mode=0o777, **options):
        if mode == 0o700:
            private.append(Path(path))
        return mkdir(path, mode, **options)

    def watched(rename):
        def renaming(source, target, **options):
            if any(Path(source).is_relative_to(f) and not Path(target).is_relative_to(f) for f in private):
                moved_out.append(target)
            return rename(source, target, **options)

        return renaming

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "mkdir", making)
        patch.setattr(os, "rename", watched(os.rename))
        patch.setattr(os, "replace", watched(os.replace))
        yield moved_out


def narrow(value):
    return value.astype(np.int32) if isinstance(value, np.ndarray) and value.dtype == np.int64 else value


class _Narrowing(ast.NodeTransformer):
    def visit_Call(self, node):
        self.generic_visit(node)
        called = ast.unparse(node.func)
        if not (called.startswith("np.") or called.endswith(".astype")) or "int64" in ast.unparse(node):
            return node
        return ast.Call(ast.parse("__import__('windows').narrow", mode="eval").body, [node], [])


def use_32_bit_integers():
    """From now on, the engine's modules are loaded so that numpy gives them 32-bit arrays unless they ask for 64.

    That is harsher than numpy 1 on Windows, where some functions give 64 bits anyway.
    """
    usual = SourceFileLoader.get_code

    def get_code(loader, name):
        if not name.startswith("mainstay.engine."):
            return usual(loader, name)
        tree = _Narrowing().visit(ast.parse(loader.get_source(name)))
        return compile(ast.fix_missing_locations(tree), loader.path, "exec")

    SourceFileLoader.get_code = get_code
