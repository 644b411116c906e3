"""Build the C++ kernel. The metadata is in pyproject.toml."""

import os
import sys
from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

SOURCES = Path("sage_toric_short/kernel/src")


def gmp_prefixes() -> list[Path]:
    """Return the places outside the compiler's own path that hold GMP: Sage's, conda's or Homebrew's."""
    named = [os.environ.get(name) for name in ("GMP_PREFIX", "SAGE_LOCAL", "CONDA_PREFIX")]
    candidates = [*named, sys.prefix, sys.base_prefix, "/opt/homebrew", "/usr/local"]
    return [Path(prefix) for prefix in candidates if prefix and Path(prefix, "include/gmp.h").exists()][:1]


libraries = [str(prefix / "lib") for prefix in gmp_prefixes()]
kernel = Pybind11Extension(
    "sage_toric_short.kernel._native",
    sorted(map(str, SOURCES.rglob("*.cpp"))),
    depends=sorted(map(str, SOURCES.rglob("*.h"))),
    include_dirs=[str(SOURCES), *(str(prefix / "include") for prefix in gmp_prefixes())],
    libraries=["gmp"],
    library_dirs=libraries,
    runtime_library_dirs=libraries,
    cxx_std=17,
    extra_compile_args=[os.environ.get("OPTIMIZATION", "-O3"), "-pthread"],
    extra_link_args=["-pthread"],
)

ParallelCompile("BUILD_JOBS").install()
setup(ext_modules=[kernel])
