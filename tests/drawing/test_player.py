"""The page in a real Chromium."""

import json
from collections import Counter
from random import Random
from urllib.parse import quote, unquote

import pytest

import cocycle as cc
from cocycle import families
from cocycle.core.moves import KINDS, encode_move
from tests import samples
from tests.drawing.test_pictures import LABELLED, LABELS
from tests.tools import BROWSER, needs

pytestmark = needs(BROWSER)

D = cc.Divisor(families.complete(5), [6, 0, -1, 0, 0])
O = cc.Orientation(
    cc.Graph([*families.wheel(4).edges, (1, 2)], range(5)), [None, 2, None, None, 2, 3, 4, 1, 1]
)


class Reader:
    """One at a desk with a mouse, or with a phone."""

    def __init__(self, page, file, has_touch):
        self.page, self.file, self.has_touch = page, file, has_touch

    def open(self, value, mode="dollar", address=""):
        cc.play(value, self.file)
        self.page.goto("about:blank")
        self.page.goto(self.file.as_uri() + address)
        if mode:
            self.press(f"#mode-{mode}")
        return self.page

    def press(self, selector):
        (self.page.tap if self.has_touch else self.page.click)(selector)

    def on_screen(self, point):
        return self.page.evaluate(
            f"(() => {{ const p = {point}; const {{x, y}} = new DOMPoint(p.x ?? p[0], p.y ?? p[1])"
            ".matrixTransform(board.svg.getScreenCTM()); return [x, y]; })()"
        )

    def touch(self, point):
        """Where it is now on the screen, so nothing scrolls it into view."""
        tap = self.page.touchscreen.tap if self.has_touch else self.page.mouse.click
        tap(*self.on_screen(point))

    def vertex(self, v):
        self.touch(f"puzzle.at[{v}]")

    def edge(self, edge):
        self.touch(f"board.along({edge}, 0.5)")

    @property
    def status(self):
        return self.page.text_content("#status")


def reading(browser, tmp_path, width):
    size, has_touch = {"width": width, "height": 664 if width < 720 else 800}, width < 720
    page, complaints = browser.new_page(viewport=size, has_touch=has_touch, is_mobile=has_touch), []
    page.on("pageerror", complaints.append)
    page.on(
        "request", lambda request: request.url.startswith("file:") or complaints.append(request.url)
    )
    yield Reader(page, tmp_path / "page.html", has_touch)
    page.close()
    assert not complaints


@pytest.fixture(params=[1280, 390])
def reader(request, browser, tmp_path):
    yield from reading(browser, tmp_path, request.param)


@pytest.fixture
def desk(browser, tmp_path):
    yield from reading(browser, tmp_path, 1280)


def chips(page):
    return tuple(
        int(text.replace("−", "-")) for text in page.locator(".vertex text").all_text_contents()
    )


def heads(page):
    return tuple(None if head < 0 else head for head in page.evaluate("state().heads"))


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["construction", "unfurling", "rank"])
def test_a_whole_replay_forwards_and_backwards(mode, desk):
    built = cc.construct_orientation(D)
    moves = {
        "construction": built.moves,
        "unfurling": cc.unfurl(O).moves,
        "rank": cc.rank_moves(built.orientation),
    }[mode]
    page, states = desk.open(O if mode == "unfurling" else D, mode), list(moves.orientations())
    assert len(moves) > 1
    for state, sentence in zip(states[1:], moves.describe(), strict=True):
        assert not page.text_content("#status")
        page.click("#forward")
        assert (heads(page), chips(page)) == (state.heads, state.divisor.values)
        assert page.text_content("#sentence").endswith(sentence)
        assert page.locator(".edge.lit").count()
    assert page.is_disabled("#forward")
    assert mode != "rank" or page.text_content("#status").endswith(f"the rank is {cc.rank(D)}.")
    for state in states[-2::-1]:
        page.keyboard.press("ArrowLeft")
        assert heads(page) == state.heads


@pytest.mark.slow
def test_the_legal_moves_are_the_librarys_all_along_a_game(desk):
    page, state, random, seen = desk.open(O, "acyclic"), O, Random(0), set()
    for _ in range(20):
        listed = page.evaluate("rules.legalMoves(state()).moves")
        expected = [
            encode_move(O.graph, move) for move in cc.legal_moves(state, ["pivot", "cut", "cycle"])
        ]
        assert Counter(map(json.dumps, listed)) == Counter(map(json.dumps, expected))
        kind = random.choice(sorted({move["move"] for move in listed}))
        choice = random.choice([k for k, move in enumerate(listed) if move["move"] == kind])
        page.locator("#moves button").nth(choice).click()
        state = KINDS[listed[choice].pop("move")](**listed[choice]).apply(state)
        seen.add(kind)
        assert heads(page) == state.heads
        assert desk.status.startswith("Solved") == state.is_acyclic
    assert seen == {"pivot", "cut", "cycle"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("goal", "other", "values"),
    [("sourceless", "acyclic", [0, 2, 0, 0, 0]), ("acyclic", "sourceless", [-1, 0, 1, 0, 1])],
)
def test_an_orientation_game_is_won_by_its_hints(goal, other, values, reader):
    given = cc.Divisor(families.wheel(4), values)
    page = reader.open(given, goal)
    assert not getattr(cc.Orientation(given.graph, heads(page)), f"is_{goal}")
    for _ in range(20):
        if reader.status.startswith("Solved"):
            break
        reader.press("#hint")
        move = page.evaluate("plan().found[0]")
        assert reader.status.startswith("Hint: Pivot" if move["move"] == "pivot" else "Hint: Rev")
        for edge in (move[key] for key in ("released", "claimed") if key in move):
            reader.edge(edge)
        for v in move.get("vertices", ()):
            reader.vertex(v)
        if move["move"] == "cut":
            reader.press("#cut")
    end = cc.Orientation(given.graph, heads(page))
    assert reader.status == f"Solved: the orientation is {goal}."
    assert getattr(end, f"is_{goal}")
    assert cc.is_equivalent(end.divisor, given)
    reader.press("#puzzle")
    assert not reader.status
    assert getattr(cc.unfurl(cc.Orientation(given.graph, heads(page))).moves.end, f"is_{goal}")
    reader.press(f"#mode-{other}")
    reader.press("#hint")
    assert "no solution" in reader.status


@pytest.mark.slow
def test_the_dollar_game_by_lending_borrowing_and_firing_a_set(reader):
    page = reader.open(D)
    assert page.text_content("#facts") == "degree 5, genus 6"
    reader.press("#tool-borrow")
    reader.vertex(2)
    assert chips(page) == D.borrow(2).values
    reader.press("#tool-select")
    for v in (1, 2):
        reader.vertex(v)
    reader.press("#cut")
    assert chips(page) == D.fire(1).values
    for _ in range(2):
        reader.press("#back")
    reader.press("#tool-lend")
    reader.vertex(0)
    assert (chips(page), reader.status) == (D.fire(0).values, "Solved: nobody is in debt.")
    reader.press("#puzzle")
    assert min(chips(page)) < 0
    reader.press("#tool-borrow")
    while not reader.status.startswith("Solved"):
        reader.press("#hint")
        reader.vertex(int(reader.status.split()[1]))
    reader.press("#share")
    frame, size = page.locator("#board").bounding_box(), page.viewport_size
    assert 0 <= frame["y"] < frame["y"] + frame["height"] <= size["height"]
    assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]


@pytest.mark.slow
def test_the_keyboard_and_a_solution_with_huge_chips(desk):
    page = desk.open(D)
    page.locator(".vertex").nth(2).press("Shift+Enter")
    assert chips(page) == D.fire(2, -1).values
    desk.open(D.fire_script([10**30, 0, -7, 10**25, 0]))
    page.click("#solve")
    page.keyboard.press("End")
    assert min(chips(page)) >= 0


@pytest.mark.slow
def test_an_unwinnable_game_shows_its_acyclic_orientation(reader):
    lost = cc.Divisor(families.complete(4), [-2, 3, 1, 0])
    page = reader.open(lost)
    reader.press("#solve")
    shown, proof = cc.Divisor(lost.graph, chips(page)), cc.Orientation(lost.graph, heads(page))
    assert "not winnable" in reader.status
    assert (proof.is_acyclic, shown <= proof.divisor, cc.is_equivalent(shown, lost)) == (True,) * 3


@pytest.mark.slow
def test_editing_dragging_and_sharing(reader, monkeypatch):
    page = reader.open(cc.Divisor(families.cycle(4), [1, 0, -1, 0]), "edit")
    reader.vertex(1)
    reader.press("#tool-edge")
    for v in (1, 3):
        reader.vertex(v)
    reader.press("#tool-vertex")
    reader.touch("[puzzle.at[0][0] + 50, puzzle.at[0][1]]")
    reader.press("#tool-remove")
    reader.edge(0)
    reader.vertex(3)
    assert "one piece" in reader.status
    E = cc.Divisor(cc.Graph([(1, 2), (2, 3), (3, 0), (1, 3), (0, 4)], range(5)), [1, 1, -1, 0, 0])
    reader.press("#mode-dhar")
    reader.vertex(4)
    while page.is_enabled("#forward"):
        reader.press("#forward")
    assert chips(page) == cc.q_reduce(E, 4).values

    reader.press("#mode-unfurling")
    played = []
    monkeypatch.setattr(cc, "play", lambda value, _: played.append(value))
    exec(page.text_content("#recipe"), {})
    assert played == [cc.Divisor(E.graph.relabel(str), E.values)]

    reader.press("#mode-dollar")
    before, (x, y) = page.evaluate("puzzle.at[2]"), reader.on_screen("puzzle.at[2]")
    session = page.context.new_cdp_session(page)
    if reader.has_touch:
        for kind, points in (("Start", [0]), ("Move", [25]), ("Move", [50]), ("End", [])):
            touches = [{"x": x + shift, "y": y} for shift in points]
            session.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches}
            )
    else:
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 50, y, steps=2)
        page.mouse.up()
    assert (page.evaluate("puzzle.at[2]")[0] > before[0], chips(page)) == (True, E.values)
    page.locator(".vertex").nth(1).press("Enter")
    places = page.evaluate("puzzle.at")
    page.reload()
    assert (chips(page), page.evaluate("puzzle.at")) == (E.fire(1).values, places)
    reader.press("#original")
    assert chips(page) == (1, 0, -1, 0)


@pytest.mark.slow
def test_the_mathematics_is_the_librarys_on_random_graphs(desk):
    page, random = desk.open(D), Random(0)
    ask = """([n, ends, texts, q, heads]) => {
        const [own, chips] = [new Rules(n, ends), texts.map(BigInt)];
        const after = (moves) => moves.reduce((x, move) => own.apply(x, move), { chips }).chips;
        const game = solveDollarGame(own, chips), reduced = after(reduction(own, chips, q));
        const fire = burn(own, chips.map((x) => (x < 0n ? -x : x) % 3n), q);
        return [reduced.map(String), after(game.moves).map(String), game.heads ?? null,
            fire.unburnt, unfurl(own, heads).outcome];
    }"""
    for trial in range(150):
        n = random.randint(2, 9)
        edges = [(v, random.randrange(v)) for v in range(1, n)]
        G = cc.Graph(edges + [random.sample(range(n), 2) for _ in range(n)], range(n))
        size, q = (3, 40, 10**20)[trial % 3], random.randrange(n)
        E = samples.random_divisor(G, random, -size, size, random.randint(0, G.genus))
        given = [random.choice([u, v, u, v, None]) for u, v in G.edges]
        arrows = [-1 if head is None else head for head in given]
        question = [n, list(map(list, G.edges)), list(map(str, E.values)), q, arrows]
        reduced, end, proof, unburnt, outcome = page.evaluate(ask, question)
        reduced, end = (cc.Divisor(G, map(int, x)) for x in (reduced, end))
        assert reduced == cc.q_reduce(E, q)
        assert end.is_effective == (proof is None) == cc.is_winnable(E)
        if proof is not None:
            assert cc.Orientation(G, proof).is_acyclic
            assert end <= cc.Orientation(G, proof).divisor
        assert tuple(unburnt) == cc.dhar(cc.Divisor(G, [abs(x) % 3 for x in E.values]), q).unburnt
        assert (outcome == "sourceless") == cc.is_winnable(cc.Orientation(G, given).divisor)


@pytest.mark.slow
@pytest.mark.parametrize(("motion", "count"), [("no-preference", 4), ("reduce", 0)])
def test_chips_move_unless_the_reader_prefers_not(motion, count, desk):
    page = desk.open(D)
    page.emulate_media(reduced_motion=motion)
    assert page.evaluate("tapVertex(0), document.getAnimations().length") == count


@pytest.mark.slow
def test_labels_and_addresses_stay_text(desk):
    page = desk.open(cc.Divisor(LABELLED, {"50%": -1}))
    assert page.locator(".label").all_text_contents() == LABELS
    assert page.locator("#moves button").first.text_content() == "</script> lends"
    frozen = (samples.FROZEN / "address-v1.txt").read_text().strip()
    desk.open(D, None, frozen)
    assert page.locator(".label").all_text_contents() == ["<img src=x>", "b"]
    assert (chips(page), page.locator("img").count()) == ((1, -1), 0)
    good = json.loads(unquote(frozen[1:]))
    crafted = [{"version": 2}, {"q": 7}, {"chips": ["1", "1e9"]}, {"heads": [5, 0]}, {"puzzle": 1}]
    for key, value in (("ends", [[0, 0]]), ("ends", []), ("at", [['"/>', 0]] * 2), ("names", "ab")):
        crafted.append({"puzzle": good["puzzle"] | {key: value}})
    for text in ["%", "null", "<b>", *(quote(json.dumps(good | change)) for change in crafted)]:
        page.goto(f"{desk.file.as_uri()}#{text}")
        page.get_by_text("was not used").wait_for()
        assert chips(page) == D.values
        page.click("#restart")
