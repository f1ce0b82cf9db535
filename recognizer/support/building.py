"""Compiles the recognizer's C files into one small library.

The wheel's build runs this file too, so it imports nothing but the standard library.
"""

import hashlib
import os
import secrets
import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
SHIPPED = PACKAGE / "data"
_FLAGS = ["-std=c11", "-O3", "-g0", "-shared", "-ffp-contract=off", "-fno-stack-protector"]
"""Fused products would make the results differ between processors."""


class BuildError(Exception):
    pass


def library_name() -> str:
    """It changes with the source, so an outdated library is never loaded."""
    texts = (path.read_bytes() for path in sorted(PACKAGE.rglob("*.[ch]")))
    suffix = "dll" if sys.platform == "win32" else "so"
    return f"loops-{hashlib.sha256(b''.join(texts)).hexdigest()[:12]}.{suffix}"


def _compilers() -> list[list[str]]:
    """Zig's would use every instruction of the processor at hand, unless told otherwise."""
    zig = [sys.executable, "-m", "ziglang", "cc", "-mcpu=baseline"]
    return [shlex.split(os.environ.get("CC") or "cc"), *([zig] if find_spec("ziglang") else [])]


def build_library(folder: Path) -> Path:
    """With the system's C compiler, or else with that of the package ziglang."""
    library, faults = folder / library_name(), []
    draft = folder / f"{secrets.token_hex(4)}.part{library.suffix}"
    flags = _FLAGS if sys.platform == "win32" else [*_FLAGS, "-fPIC"]
    sources = [*map(str, sorted(PACKAGE.rglob("*.c")))]
    for compiler in _compilers():
        try:
            command = [*compiler, *flags, "-o", str(draft), *sources]
            subprocess.run(command, capture_output=True, text=True, check=True)
            return draft.replace(library)
        except (OSError, subprocess.CalledProcessError) as error:
            faults.append(f"{compiler[0]}: {getattr(error, 'stderr', None) or error}")
        finally:
            draft.unlink(missing_ok=True)
    raise BuildError("\n".join(faults))
