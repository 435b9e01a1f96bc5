"""The commands, by subject. Importing a module registers its commands, in the order of the help."""

from importlib import import_module

from cocycle.cli.app import app

_SUBJECTS = "divisors orientations flows sandpiles gonality curves scrambles sweep files pictures"

for _subject in _SUBJECTS.split():
    import_module(f"{__name__}.{_subject}")

__all__ = ["app"]
