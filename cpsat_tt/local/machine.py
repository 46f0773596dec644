"""Machine code for this processor: how it is made, kept and loaded. LLVM is imported only when that is asked for."""

import ctypes
import hashlib
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from filelock import BaseFileLock

COMPILE = (sys.executable, "-P", "-m", "cpsat_tt.local.kernel")
ENTRY = "cpsat_tt_kernel"
Kernel = Callable[[int, int], int]
_LOADED: list[Any] = []  # the code lives as long as its engine


def _processor() -> tuple[str, str, str]:
    import llvmlite.binding as llvm

    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # on some systems, LLVM cannot tell them
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def identity() -> str:
    """All that the code depends on, its source aside."""
    return " ".join([version("llvmlite"), *_processor()])


def target_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = _processor()
    return llvm.Target.from_triple(triple).create_target_machine(cpu=name, features=features, opt=3, jit=True)


def lock_of(file: Path) -> "BaseFileLock":
    """Whoever compiles the file holds it."""
    from filelock import FileLock

    return FileLock(f"{file}.lock")


def sealed(code: bytes) -> bytes:
    return hashlib.sha256(code).digest() + code


def unsealed(file: Path) -> bytes | None:
    """The code in a file, if it is there and whole."""
    content = file.read_bytes() if file.exists() else b""
    code = content[hashlib.sha256().digest_size :]
    return code if sealed(code) == content else None


def load(code: bytes) -> Kernel:
    """A call through ctypes releases the interpreter's lock."""
    import llvmlite.binding as llvm

    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _LOADED.append(engine)
    return ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_int64)(engine.get_function_address(ENTRY))
