"""Run the benchmarks and print one table. One that sets ONLY_BY_NAME runs only when named."""

import argparse
import importlib
import os
import pkgutil
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path
from types import ModuleType


def _benchmarks() -> dict[str, ModuleType]:
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    modules = {n: importlib.import_module(f"benchmarks.{n}") for n in names if n != "__main__"}
    return {name: module for name, module in modules.items() if hasattr(module, "run")}


def _hardware() -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", listing.read_text()) if listing.exists() else None
    processor = named[1] if named else platform.processor() or platform.machine()
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "Pillow"))
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores; {system}, {packages}"


def main() -> None:
    benchmarks = _benchmarks()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(benchmarks))
    names = parser.parse_args().names
    if unknown := [name for name in names if name not in benchmarks]:
        parser.error(f"{unknown[0]} is not one of {', '.join(benchmarks)}")
    usual = [n for n, module in benchmarks.items() if not getattr(module, "ONLY_BY_NAME", False)]
    rows = []
    for name in names or usual:
        print(f"Running {name}", file=sys.stderr)
        rows += benchmarks[name].run()
    print(f"{_hardware()}\n\n| Work | Result |\n|---|---|")
    for label, result in rows:
        print(f"| {label} | {result} |")


if __name__ == "__main__":
    main()
