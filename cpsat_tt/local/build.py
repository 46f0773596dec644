"""Compiles the kernel into its shared library. The wheel's build runs this, and only it needs Numba and LLVM."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from cpsat_tt.local.library import ENTRIES, FAILURE, found, path_for

_ZIG = (sys.executable, "-m", "ziglang")


def compile_object(words: int, file: Path) -> None:
    """For any processor of the last fifteen years. Numba can be taught one width of mask in a process."""
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    processor = "x86-64-v2" if platform.machine().lower() in ("x86_64", "amd64") else "generic"
    os.environ.update(CPSAT_TT_WORDS=str(words), NUMBA_OPT="0", NUMBA_CPU_NAME=processor, NUMBA_CPU_FEATURES="")
    import llvmlite.binding as llvm
    import numba

    from cpsat_tt.local.kernel.entry import entry

    function = numba.cfunc("int64(int64, int64)", _nrt=False, error_model="numpy")(entry)
    module = llvm.parse_assembly(function.inspect_llvm())
    for value in (*module.functions, *module.global_variables):
        if value.name == function.native_name:
            value.name = ENTRIES[words]
        elif not value.is_declaration:
            value.linkage = "internal"
    module.triple = llvm.get_process_triple().replace("-msvc", "-gnu")  # that needs nothing of a C library
    target = llvm.Target.from_triple(module.triple)
    machine = target.create_target_machine(cpu=processor, opt=3, reloc="pic", codemodel="small")
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
    for _ in range(2):
        passes.getModulePassManager().run(module, passes)
    file.write_bytes(machine.emit_object(module))


def _linker(library: Path) -> list[str]:
    if sys.platform == "win32":
        exports = (f"/export:{name}" for name in ENTRIES.values())
        return [*_ZIG, "lld-link", "/dll", "/noentry", "/nodefaultlib", *exports, f"/out:{library}"]
    if sys.platform == "darwin":
        return [*_ZIG, "cc", "-shared", "-o", str(library)]
    linker = ["ld"] if shutil.which("ld") else [*_ZIG, "ld.lld"]
    return [*linker, "-shared", "--no-undefined", "-z", "noexecstack", "-s", "-o", str(library)]


def _run(command: list[str]) -> None:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        sys.stderr.write(done.stderr)
        raise OSError(done.stderr.strip().rpartition("\n")[2] or f"a step ended with code {done.returncode}")


def build() -> Path:
    """The library or, if it cannot be had, the file that says why."""
    with suppress(OSError):
        return found()
    for stale in FAILURE.parent.glob("kernel-*"):
        stale.unlink()
    try:
        with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as threads:
            objects, linked = (
                {words: str(Path(folder, f"{words}.o")) for words in ENTRIES},
                Path(folder, path_for(b"").name),
            )
            list(threads.map(_run, ([sys.executable, "-m", __spec__.name, str(n), x] for n, x in objects.items())))
            _run([*_linker(linked), *objects.values()])
            return Path(shutil.copy(linked, path_for(linked.read_bytes())))
    except OSError as error:
        FAILURE.write_text(str(error), encoding="utf-8")
        return FAILURE


if __name__ == "__main__":
    if sys.argv[1:]:
        compile_object(int(sys.argv[1]), Path(sys.argv[2]))
    else:
        print(build().name)
