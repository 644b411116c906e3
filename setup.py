"""Build the C++ kernel. The metadata is in pyproject.toml."""

import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from pathlib import Path

from pybind11.setup_helpers import Pybind11Extension
from setuptools import setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

SOURCES = Path("sage_toric_short/kernel/src")
# Most of a file's time goes to the standard library's templates, which a batch compiles once. Larger batches than
# these save little more, and leave cores idle.
BATCH_BYTES = 90_000
# A function, type or constant, but no member of a class; or a further constant on the same line.
DECLARED = r"(?:^[^(={]*?(?<!:)\b|, (?=\w+ =))(\w+)(?=[([;]| [={:]| final)"


class Source:
    def __init__(self, path: str) -> None:
        text = Path(path).read_text(encoding="utf-8")
        self.path, self.size = path, len(text)
        self.is_binding = Path(path).parent.name == "python"
        # These last to the end of a batch. Above all, vector instructions must not reach portable code.
        self.stays_alone = bool(re.search(r"^(#pragma|#define|using namespace|#include .*_begin\.h)", text, re.M))
        # Only what is declared in a namespace begins a line.
        lines = re.findall(r"^(?!namespace|template)\w.*", text, re.M)
        self.names = {name for line in lines for name in re.findall(DECLARED, line)}

    def suits(self, batch: list["Source"]) -> bool:
        return sum(other.size for other in batch) + self.size <= BATCH_BYTES and not any(
            self.stays_alone or other.stays_alone or self.is_binding != other.is_binding or self.names & other.names
            for other in batch
        )


def batches(paths: list[str]) -> list[list[Source]]:
    """Return the files in groups that compile as one, and in the order in which to link them."""
    found: list[list[Source]] = []
    for source in map(Source, paths):
        if batch := next(filter(source.suits, found), None):
            batch.append(source)
        else:
            found.append([source])
    # The linker keeps the first copy of an inline function, which should be portable and fully optimised.
    return sorted(found, key=lambda batch: (batch[0].stays_alone, batch[0].is_binding))


class BuildInBatches(build_ext):
    def build_extension(self, extension: Pybind11Extension) -> None:
        ordered = batches(extension.sources)
        longest_first = sorted(ordered, key=lambda batch: (not batch[0].is_binding, -sum(s.size for s in batch)))
        with ThreadPoolExecutor(int(os.environ.get("BUILD_JOBS", 0)) or os.cpu_count()) as pool:
            compiled = pool.map(lambda batch: (batch[0], self.compile(extension, batch)), longest_first)
            objects = dict(compiled)
        linked = copy(extension)
        linked.sources = []
        linked.extra_objects = linked.depends = [path for batch in ordered for path in objects[batch[0]]]
        super().build_extension(linked)

    def compile(self, extension: Pybind11Extension, batch: list[Source]) -> list[str]:
        *others, last = batch
        flags = [*extension.extra_compile_args, os.environ.get("OPTIMIZATION", "-O1" if last.is_binding else "-O3")]
        flags += [flag for other in others for flag in ("-include", other.path)]
        try:
            return self.compiler.compile(
                [last.path], self.build_temp, include_dirs=extension.include_dirs, extra_postargs=flags
            )
        except CompileError:
            if not others:
                raise
        self.warn(f"the batch of {last.path} does not compile as one, so its files are compiled apart")
        return [path for source in batch for path in self.compile(extension, [source])]


def gmp_prefixes() -> list[Path]:
    """Return the places outside the compiler's own path that hold GMP: Sage's, conda's or Homebrew's."""
    named = [os.environ.get(name) for name in ("GMP_PREFIX", "SAGE_LOCAL", "CONDA_PREFIX")]
    candidates = [*named, sys.prefix, sys.base_prefix, "/opt/homebrew", "/usr/local"]
    return [Path(prefix) for prefix in candidates if prefix and Path(prefix, "include/gmp.h").exists()][:1]


libraries = [str(prefix / "lib") for prefix in gmp_prefixes()]
kernel = Pybind11Extension(
    "sage_toric_short.kernel._native",
    sorted(map(str, SOURCES.rglob("*.cpp"))),
    include_dirs=[str(SOURCES), *(str(prefix / "include") for prefix in gmp_prefixes())],
    libraries=["gmp"],
    library_dirs=libraries,
    runtime_library_dirs=libraries,
    cxx_std=17,
    extra_compile_args=["-pthread"],
    extra_link_args=["-pthread"],
)

setup(ext_modules=[kernel], cmdclass={"build_ext": BuildInBatches})
