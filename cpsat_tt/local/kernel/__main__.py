"""Compiles the kernel. Its arguments are a file and the words of a mask, and then any more such pairs."""

import os
import subprocess
import sys
from pathlib import Path

import llvmlite.binding as llvm

from cpsat_tt.local.machine import COMPILE, ENTRY, load, lock_of, sealed, target_machine, unsealed

_NICENESS = 15  # a search that is running matters more


def _object_code(words: str) -> bytes:
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    os.environ |= {"CPSAT_TT_WORDS": words, "NUMBA_OPT": "0"}  # it is optimised below, and not after each function
    import numba

    from cpsat_tt.local.kernel.entry import entry

    function = numba.cfunc("int64(int64, int64)", _nrt=False, error_model="numpy")(entry)
    module = llvm.parse_assembly(function.inspect_llvm())
    for value in (*module.functions, *module.global_variables):
        if value.name == function.native_name:
            value.name = ENTRY
        elif not value.is_declaration:
            value.linkage = "internal"
    machine = target_machine()
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    for _ in range(2):
        passes.getModulePassManager().run(module, passes)
    return bytes(machine.emit_object(module))


def main(file: str, words: str, *others: str) -> None:
    """Numba cannot be taught a second width, so the next has a new process, and this one gives its memory back."""
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    with lock_of(Path(file)):
        if not unsealed(Path(file)):
            code = _object_code(words)
            load(code)  # if it cannot be linked, that ends this process and not a search
            Path(file).write_bytes(sealed(code))
    if others:
        subprocess.Popen([*COMPILE, *others])


if __name__ == "__main__":
    main(*sys.argv[1:])
