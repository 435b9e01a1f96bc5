from collections import defaultdict
from operator import attrgetter

import pytest

import cocycle as cc
from cocycle.drawing.player.starts import unsolved
from tests import naive, samples


@pytest.mark.slow
@pytest.mark.parametrize("goal", ["is_sourceless", "is_acyclic"])
def test_a_game_starts_unsolved_just_if_its_class_allows(goal):
    is_solved = attrgetter(goal)
    for graph in samples.multigraphs(4, 5):
        classes = defaultdict(list)
        for heads in naive.all_heads(graph):
            member = cc.Orientation(graph, heads)
            classes[naive.class_of(graph, member.divisor.values)].append(member)
        for members in classes.values():
            start, is_whole = unsolved(max(members, key=is_solved), is_solved)
            if all(map(is_solved, members)):
                assert (start, is_whole) == (None, True)
            else:
                assert start in members
                assert not is_solved(start)
