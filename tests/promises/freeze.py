"""Record what the installed release promises: `python -m tests.promises.freeze FILE`."""

import base64
import inspect
import json
import pickle
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import typer.main

import cocycle as cc
from cocycle.cli.commands import app
from tests.promises import specimens


def parameters(function):
    """Each as its name, how it may be given, and its default. `**options` are spelt out."""
    found = []
    for name, parameter in inspect.signature(function).parameters.items():
        default = None if parameter.default is parameter.empty else repr(parameter.default)
        options = getattr(parameter.annotation, "__args__", [None])[0]
        if parameter.kind is parameter.VAR_KEYWORD and hasattr(options, "__annotations__"):
            found += [[option, "KEYWORD_ONLY", "any"] for option in options.__annotations__]
        else:
            found.append([name, parameter.kind.name, default])
    return found


def interface():
    callables = {name: getattr(cc, name) for name in specimens.FUNCTIONS}
    callables |= {f"families.{name}": getattr(cc.families, name) for name in cc.families.__all__}
    attributes = {}
    for name in specimens.CLASSES:
        kind = getattr(cc, name)
        attributes[name] = [word for word in dir(kind) if not word.startswith("_")]
        for word in ("__init__", *attributes[name]):
            if inspect.isfunction(method := getattr(kind, word)):
                callables[f"{name}.{word}"] = method
    commands = typer.main.get_command(app).commands
    return {
        "signatures": {name: parameters(f) for name, f in callables.items() if callable(f)},
        "attributes": attributes,
        "flags": {
            name: [w for p in command.params for w in (*p.opts, *p.secondary_opts) if w[0] == "-"]
            for name, command in commands.items()
        },
    }


def homes():
    """The modules that define a public name, or another form of it."""
    found = {}
    for name, module in sorted(sys.modules.items()):
        for word, value in vars(module).items() if name.startswith("cocycle.") else ():
            is_public = word in cc.__all__ and (inspect.isclass(value) or inspect.isfunction(value))
            if is_public and value.__module__ == name:
                found.setdefault(name, []).append(word)
    return found


def stopped(search, path):
    """Its checkpoint, from a moment at which it has frames left."""
    for attempt in range(25):
        path.unlink(missing_ok=True)
        with suppress(cc.TimeLimitError):
            search(checkpoint=path, time_limit=0.002 * 1.2**attempt, threads=1)
        if path.exists() and json.loads(path.read_text())["frames"]:
            return path.read_text()
    raise cc.InputError("it cannot be stopped")


def written(write, path):
    path.unlink(missing_ok=True)
    write(path)
    return path.read_text()


def each(names, make):
    """For those that this release can make."""
    made = {}
    for name in names:
        with suppress(AttributeError, TypeError, cc.InputError):
            made[name] = make(name)
    return made


def release(path):
    def pickled(value):
        return base64.b64encode(pickle.dumps(value)).decode()

    def saved(name):
        return written(lambda path: cc.save(specimens.specimen(name), path), path)

    def swept(task):
        options = specimens.SWEEPS[task]
        return written(lambda path: cc.sweep(task, specimens.SWEPT, path, **options), path)

    return {
        "pickles": each(specimens.CLASSES, lambda name: pickled(specimens.specimen(name))),
        "functions": pickled({name: getattr(cc, name) for name in specimens.FUNCTIONS}),
        "values": each(specimens.CLASSES, saved),
        "certificates": each(
            specimens.CERTIFICATES, lambda x: specimens.CERTIFICATES[x]().to_json()
        ),
        "checkpoints": each(specimens.SEARCHES, lambda x: stopped(specimens.SEARCHES[x][0], path)),
        "sweeps": each(specimens.SWEEPS, swept),
        **interface(),
        "homes": homes(),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        parts = release(Path(folder, "file.json"))
    rows = (f" {json.dumps(key)}: {json.dumps(part)}" for key, part in parts.items())
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(rows) + "\n}\n")
