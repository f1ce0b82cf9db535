"""Keeps a user's dialog.py or recognizer.py from being taken for our package of that name."""

import sys
from functools import partial
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path

_PACKAGES = ("recognizer", "dialog", "evaluation_ui")


def claim_packages() -> None:
    """A namesake that the program never imports does no harm. One that it does gets an error."""
    for name in _PACKAGES:
        ours = Path(__file__).parent.parent / name / "__init__.py"
        imported = sys.modules.get(name)
        found = getattr(imported, "__spec__", None) if imported else find_spec(name)
        if not found or not ours.is_file() or Path(found.origin or "").resolve() == ours.resolve():
            continue
        if imported:
            raise _clash(found)
        spec = spec_from_file_location(name, ours)
        assert spec and spec.loader
        package = sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(package)
        vars(package)["__getattr__"] = partial(_explain_missing, found)


def _clash(theirs: ModuleSpec) -> ImportError:
    place = theirs.origin or next(iter(theirs.submodule_search_locations or ()), theirs.name)
    return ImportError(
        f"{place} has the name of Spidget's own package {theirs.name!r}, and a program cannot "
        f"import both. Rename it, for example to my_{theirs.name}"
    )


def _explain_missing(theirs: ModuleSpec, attribute: str) -> None:
    """Whoever asks our package for what it lacks probably meant the namesake."""
    if attribute.startswith("_") or find_spec(f"{theirs.name}.{attribute}"):
        raise AttributeError(attribute)  # Python goes on to import a submodule.
    raise _clash(theirs)
