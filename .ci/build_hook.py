"""Hatchling calls this when it builds a wheel, an editable one too. It has the kernel compiled."""

import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class KernelHook(BuildHookInterface):
    def dependencies(self) -> list[str]:
        """Zig is a large download, and is wanted only as a linker."""
        return [] if sys.platform == "linux" and shutil.which("ld") else ["ziglang==0.15.2"]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        command = [sys.executable, "-m", "cpsat_tt.local.build"]
        name = subprocess.run(command, cwd=self.root, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()
        build_data["artifacts"].append(f"/cpsat_tt/local/{name}")
        if name.endswith(".txt"):
            cause = Path(self.root, "cpsat_tt", "local", name).read_text(encoding="utf-8")
            self.app.display_warning(f"The local search could not be built, so CP-SAT will work alone: {cause}")
        else:
            platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data.update(pure_python=False, tag=f"py3-none-{platform}")
