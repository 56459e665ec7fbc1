"""Puts a random sample of one-line slips into the source, and lists those that no test catches.

python -m tests.mutation FOLDER [--seed N] [--count N] [--only FIRST-LAST]

All slips go into one copy of the source, each behind a switch. A first run of the tests, with all
switches off, finds which tests reach which slip. Each slip then gets the quickest of those. A run
in a FOLDER that has been used keeps that copy, and adds the tests that are new. It needs POSIX.
"""

import argparse
import ast
import copy
import json
import os
import random
import shutil
import signal
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parent.parent
SECONDS_OF_TESTS = 12
SWAPS = {ast.Lt: ast.LtE, ast.Gt: ast.GtE, ast.Eq: ast.NotEq, ast.In: ast.NotIn, ast.Is: ast.IsNot}
SWAPS |= {ast.Add: ast.Sub, ast.Mult: ast.FloorDiv, ast.BitAnd: ast.BitOr, ast.And: ast.Or}
SWAPS |= {new: old for old, new in SWAPS.items()}
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any"}
# Their values are not run, or must be literals.
UNTOUCHED_FIELDS = ("annotation", "returns", "decorator_list", "pattern", "defaults", "kw_defaults")

SWITCH = """
import builtins, os
_active, _log, _seen = int(os.environ.get("SLIP", -1)), os.environ.get("SLIP_LOG"), set()
def _slip(number):
    if _log and (hit := (number, os.environ.get("PYTEST_CURRENT_TEST", ""))) not in _seen:
        _seen.add(hit)
        file = os.open(_log, os.O_WRONLY | os.O_APPEND | os.O_CREAT)
        os.write(file, f"{number} {hit[1].rpartition(' ')[0]}\\n".encode(errors="replace"))
        os.close(file)
    return number == _active
builtins.is_slip = _slip
"""
PLUGIN = """
import json, os, sys
from pathlib import Path
from hypothesis import Phase, settings
def pytest_runtest_logreport(report):
    if os.environ.get("SLIP_LOG") and report.when == "call" and report.passed:
        with open(Path(__file__).with_name("passed"), "a") as file:
            print(json.dumps([report.nodeid, report.duration]), file=file)
def pytest_runtest_setup():
    # A cached result would hide that a test reaches a slip. Grammars are too slow to build again.
    for name, module in list(sys.modules.items()) if os.environ.get("SLIP_LOG") else ():
        if name.startswith("midic.") and not name.endswith(("parser", "lexer", "parsing")):
            for value in vars(module).values():
                if type(value).__name__ == "_lru_cache_wrapper":
                    value.cache_clear()
def pytest_collection_modifyitems(items):
    if wanted := os.environ.get("SLIP_TESTS"):
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[n] for n in json.loads(Path(wanted).read_text()) if n in by_name]
    elif os.path.exists("known"):
        known = set(json.loads(Path("known").read_text()))
        items[:] = [item for item in items if item.nodeid not in known]
settings.register_profile("default", phases=[Phase.explicit, Phase.generate])
settings.load_profile("default")
"""


def slip_of(node):
    """A changed copy, or None."""
    match node:
        case ast.Compare(ops=[op, *others]) if type(op) in SWAPS:
            return ast.Compare(node.left, [SWAPS[type(op)](), *others], node.comparators)
        case ast.BinOp() | ast.BoolOp() | ast.AugAssign() if type(node.op) in SWAPS:
            changed = copy.copy(node)
            changed.op = SWAPS[type(node.op)]()
            return changed
        case ast.UnaryOp(op=ast.Not() | ast.USub()):
            return node.operand
        case ast.Constant(value=bool()):
            return ast.Constant(not node.value)
        case ast.Constant(value=int()):
            return ast.Constant(node.value + 1)
        case ast.Name(ctx=ast.Load()) if node.id in NAMES:
            return ast.Name(NAMES[node.id], ast.Load())
        case ast.Expr(value=ast.Call()) | ast.Assign(targets=[ast.Attribute() | ast.Subscript()]):
            return ast.Pass()
    return None


def sites_in(node, is_in_a_function=False):
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            is_run = field not in UNTOUCHED_FIELDS and not isinstance(child, ast.JoinedStr)
            if isinstance(child, ast.AST) and is_run:
                if is_in_a_function and slip_of(child):
                    yield child
                yield from sites_in(child, is_in_a_function or isinstance(child, ast.FunctionDef))


class Switches(ast.NodeTransformer):
    def __init__(self, numbers):
        self.numbers = numbers

    def visit(self, node):
        self.generic_visit(node)
        if node not in self.numbers:
            return node
        test = ast.parse(f"is_slip({self.numbers[node]})", mode="eval").body
        if isinstance(node, ast.stmt):
            return ast.If(test, [slip_of(node)], [node])
        return ast.IfExp(test, slip_of(node), node)


def copy_with_slips(folder, seed, count):
    for name in ("midic", "frontends", "backends"):
        target = folder / "midic" / name.removeprefix("midic")
        shutil.copytree(ROOT / name, target, ignore=shutil.ignore_patterns("__pycache__"))
    first = folder / "midic/__init__.py"
    paths = sorted(set(folder.glob("midic/**/*.py")) - {first})
    trees = {path: ast.parse(path.read_text(encoding="utf-8")) for path in paths}
    sites = [(path, node) for path, tree in trees.items() for node in sites_in(tree)]
    chosen = random.Random(seed).sample(sites, count)
    words = [
        f"{path.relative_to(folder)}:{node.lineno}: "
        f"{ast.unparse(node):.70} -> {ast.unparse(slip_of(node)):.70}"
        for path, node in chosen
    ]
    switches = Switches({node: number for number, (_, node) in enumerate(chosen)})
    for path in {path for path, _ in chosen}:
        path.write_text(ast.unparse(switches.visit(trees[path])), encoding="utf-8")
    first.write_text(
        first.read_text(encoding="utf-8") + f"exec({SWITCH!r}, {{}})\n", encoding="utf-8"
    )
    (folder / "slip_plugin.py").write_text(PLUGIN)
    (folder / "slips").write_text(json.dumps(words))


def run_tests(folder, arguments, timeout=None, **variables):
    """Whether they pass."""
    command = [sys.executable, "-m", "pytest", "-q", "-p", "slip_plugin", "--tb=no", *arguments]
    env = {**os.environ, "PYTHONPATH": str(folder), **variables}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=folder, env=env, process_group=0, **quiet) as tests:
        try:
            status = tests.wait(timeout)
        except subprocess.TimeoutExpired:
            os.killpg(tests.pid, signal.SIGKILL)
            return False
    return status in (0, 5)


def tests_by_slip(folder):
    """Those that reach it and pass without it, with the seconds of each."""
    for name in ("tests", "samples", "docs"):
        shutil.copytree(ROOT / name, folder / name, dirs_exist_ok=True)
    for name in (
        "README.md",
        "CONTRIBUTING.md",
        "pyproject.toml",
        "action.yml",
        ".pre-commit-hooks.yaml",
    ):
        shutil.copy(ROOT / name, folder)
    run_tests(folder, ["-n", "auto"], SLIP_LOG=str(folder / "hits"))
    seconds = dict(map(json.loads, (folder / "passed").read_text().splitlines()))
    (folder / "known").write_text(json.dumps(list(seconds)))
    found = defaultdict(dict)
    for line in (folder / "hits").read_text(errors="replace").splitlines():
        number, _, test = line.partition(" ")
        if test in seconds:
            found[int(number)][test] = seconds[test]
        elif not test:
            # It runs on import.
            found[int(number)] |= seconds
    return found


def is_caught(folder, number, seconds_by_test, source):
    def cost(test):
        """A test of the slip's own package counts as quicker."""
        shared = set(Path(source).with_suffix("").parts[1:]) & set(
            test.replace("_", "/").replace(".", "/").split("/")
        )
        return (seconds_by_test[test] + 0.01) / 10 ** len(shared)

    tests, spent = [], 0
    for test in sorted(seconds_by_test, key=cost)[:500]:
        if spent < SECONDS_OF_TESTS:
            tests.append(test)
            spent += seconds_by_test[test]
    files = sorted({test.partition("::")[0] for test in tests})
    (folder / f"tests-{number}").write_text(json.dumps(tests))
    variables = {"SLIP": str(number), "SLIP_TESTS": f"tests-{number}"}
    return bool(tests) and not run_tests(folder, ["-x", *files], 20 + 3 * spent, **variables)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--only", help="such as 0-99,120")
    options = parser.parse_args()
    folder = options.folder.resolve()
    if not (folder / "slips").exists():
        copy_with_slips(folder, options.seed, options.count)
    slips, reaching = json.loads((folder / "slips").read_text()), tests_by_slip(folder)
    spans = [part.split("-") for part in (options.only or f"0-{len(slips) - 1}").split(",")]
    numbers = [n for span in spans for n in range(int(span[0]), int(span[-1]) + 1)]

    def judge(number):
        caught = is_caught(folder, number, reaching[number], slips[number].partition(":")[0])
        if not caught:
            print(f"{number} ({len(reaching[number])} tests) {slips[number]}", flush=True)
        return caught

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        print(f"{sum(pool.map(judge, numbers))} of {len(numbers)} caught")


if __name__ == "__main__":
    main()
