"""All that earlier releases offered or stored, as `freeze.py` recorded it with each installed."""

import base64
import inspect
import json
import pickle
from functools import reduce
from importlib import import_module

import pytest

import cocycle as cc
from tests import samples
from tests.promises import freeze, specimens

RELEASES = {x.stem: json.loads(x.read_text()) for x in (samples.FROZEN / "releases").iterdir()}
every_release = pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)


def each(part):
    return pytest.mark.parametrize(
        ("name", "text"),
        [
            pytest.param(name, text, id=f"{label}: {name}")
            for label, release in sorted(RELEASES.items())
            for name, text in release[part].items()
        ],
    )


def test_every_public_class_has_a_frozen_pickle():
    frozen = {name for release in RELEASES.values() for name in release["pickles"]}
    assert frozen >= set(specimens.CLASSES) - {"FaultError"}


@each("pickles")
def test_pickles_open_whole(name, text):
    old, new = pickle.loads(base64.b64decode(text)), specimens.specimen(name)
    assert type(old) is type(new)
    if isinstance(old, BaseException):
        assert old.args == new.args
        assert vars(old).items() <= vars(new).items()
    elif name == "Picture":
        for picture in old:
            assert "</svg>" in picture.svg()
            assert "tikzpicture" in picture.tikz()
    else:
        assert old == new


@every_release
def test_pickled_functions_are_todays(release):
    for name, function in pickle.loads(base64.b64decode(release["functions"])).items():
        assert function is getattr(cc, name)


@every_release
def test_public_names_are_still_in_the_modules_that_had_them(release):
    """Some commands and kernels only share a name with a public function."""
    for module, names in release["homes"].items():
        for name in () if module.startswith(("cocycle.cli", "cocycle.kernels")) else names:
            assert getattr(import_module(module), name) is getattr(cc, name), (module, name)


@every_release
def test_every_call_and_flag_is_still_taken(release):
    for name, before in release["signatures"].items():
        if not inspect.isfunction(function := reduce(getattr, name.split("."), cc)):
            assert callable(function)  # such as a method of dict, which has no signature
            continue
        now = freeze.parameters(function)
        places = {word: place for place, (word, _, _) in enumerate(now)}
        for place, (word, kind, default) in enumerate(before):
            _, new_kind, new_default = now[places[word]]
            assert kind == "KEYWORD_ONLY" or (places[word], new_kind) == (place, kind), (name, word)
            assert default in (None, "any", new_default) or new_default == "any", (name, word)
        needed = {word for word, kind, default in now if default is None and "VAR" not in kind}
        assert needed <= {word for word, _, _ in before}, name
    today = freeze.interface()
    for part in ("attributes", "flags"):
        for name, words in release[part].items():
            assert set(words) <= set(today[part][name]), name


@each("values")
def test_saved_values_open_whole(name, text, tmp_path):
    (path := tmp_path / "value.json").write_text(text)
    assert cc.load(path) == specimens.specimen(name)


@pytest.mark.slow
@each("certificates")
def test_certificates_prove_what_they_did(name, text):
    old, new = (cc.Certificate.from_json(text), specimens.CERTIFICATES[name]())
    assert cc.verify(old, complete=True).proved[0] == cc.verify(new).proved[0]


@pytest.mark.slow
@each("checkpoints")
def test_checkpoints_resume(name, text, tmp_path):
    (path := tmp_path / "state.json").write_text(text)
    (search, answer), reports = specimens.SEARCHES[name], []
    with pytest.raises(cc.TimeLimitError):
        search(checkpoint=path, time_limit=0, progress=reports.append)
    assert json.loads(path.read_text())["frames"]
    assert search(checkpoint=path) == answer


@each("sweeps")
def test_sweeps_resume(name, text, tmp_path):
    (path := tmp_path / "results.jsonl").write_text(text)
    summary = cc.sweep(name, specimens.SWEPT, path, **specimens.SWEEPS[name])
    assert (summary.resumed, path.read_text()) == (len(specimens.SWEPT), text)
