"""Taking the steps of a proof apart, and putting them together again."""

import base64
import sys
import zlib

from cocycle.certificates.chunks import unpacked_numbers
from cocycle.certificates.kinds.fire import Question, Records
from cocycle.certificates.plain import PlainGraph
from cocycle.certificates.structure import bundles_of, twins_of


def packed(numbers):
    data = bytearray()
    for number in numbers:
        while number >= 128:
            data.append(128 | number & 127)
            number >>= 7
        data.append(number)
    return base64.b64encode(zlib.compress(data)).decode()


def question(graph, root, degree, rank, group=()):
    edges = [[graph.index(u), graph.index(v)] for u, v in graph.edges]
    plain = PlainGraph({"vertices": list(range(len(graph.vertices))), "edges": edges})
    group = list(group) or [list(range(plain.n))]
    return Question(bundles_of(plain), root, degree, rank, group, twins_of(plain, root))


class Watched(Records):
    def number(self):
        frame = sys._getframe(1)
        while frame.f_code.co_name in ("vertex", "vertex_set"):
            frame = frame.f_back
        self.read.append((number := super().number(), frame.f_code.co_name))
        return number


def records(chunks, asked):
    """For each record: its case, its numbers, and for each number the rule that reads it."""
    for chunk in chunks:
        reader = Watched(asked, unpacked_numbers(chunk))
        while reader.ahead is not None:
            reader.read = []
            case, needed = reader.record()
            list(needed)
            yield case, *map(list, zip(*reader.read, strict=True))


def mutant(numbers, random, largest):
    numbers = list(numbers)
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        place = random.randrange(len(numbers))
        old, new = numbers[place], random.randint(0, largest)
        choices = [[new], [0], [old + 1], [max(old - 1, 0)], [old, new], [0] * (len(numbers) < 2)]
        numbers[place : place + 1] = random.choice(choices)
    return numbers
