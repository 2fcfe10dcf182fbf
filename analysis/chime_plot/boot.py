"""What analysis/python.c gives to `python3 -c`: it imports the package from standard input.

Standard input is the JSON list [modules, request]. Standard output gets the line "ready" once
matplotlib is known to be there, and then the answer. Exit status 2 is a refusal of the request,
with its reason as the last line of standard error.
"""
from __future__ import annotations

import importlib
import importlib.abc
import importlib.util
import json
import os
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

PACKAGE = "chime_plot"


class Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def __init__(self, texts: dict[str, str]) -> None:
        self.texts = {f"{PACKAGE}.{name}": text for name, text in texts.items()}
        self.texts[PACKAGE] = texts["__init__"]

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name not in self.texts:
            return None
        return importlib.util.spec_from_loader(name, self, is_package=name == PACKAGE)

    def exec_module(self, module: ModuleType) -> None:
        exec(compile(self.texts[module.__name__], module.__name__, "exec"), module.__dict__)


def boot() -> int:
    os.environ["MPLBACKEND"] = "agg"
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    importlib.import_module("matplotlib")
    print("ready", flush=True)
    modules, request = json.load(sys.stdin.buffer)
    sys.meta_path.insert(0, Importer({row["name"]: row["text"] for row in modules["rows"]}))
    return int(importlib.import_module(f"{PACKAGE}.request").serve(request))


if __name__ == "__main__":
    sys.exit(boot())
