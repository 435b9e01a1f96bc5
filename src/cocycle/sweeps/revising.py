"""What a resumed sweep does again before it goes on: graphs that hit a limit, or are in doubt."""

from collections import Counter
from dataclasses import replace

from cocycle.runtime.clock import Clock
from cocycle.sweeps.feeder import Feeder
from cocycle.sweeps.jobs import Plan
from cocycle.sweeps.pools import Pool
from cocycle.sweeps.retrying import Retry
from cocycle.sweeps.stored.doubts import tell_of_doubts, tell_of_recheck
from cocycle.sweeps.stored.ledger import Ledger
from cocycle.sweeps.stored.lines import group_of


class Revision:
    """Of a ledger that has been matched with the input. `count` graphs will be done again."""

    def __init__(self, plan: Plan, ledger: Ledger, recheck: bool) -> None:
        self._plan, self._ledger, self._recheck = plan, ledger, recheck
        self._doubts = len(ledger.doubted) + sum(line["count"] for line in ledger.doubted_groups)
        if self._doubts and not recheck:
            tell_of_doubts(ledger.path, self._doubts)
        self._groups = {group_of(line): line for line in ledger.doubted_groups if recheck}
        stopped = [line for line in ledger.stopped if group_of(line) not in self._groups]
        self._retry = Retry(ledger, stopped + (ledger.doubted if recheck else []))
        self.count = len(self._retry.lines) + sum(line["count"] for line in self._groups.values())

    def run(self, pool: Pool, clock: Clock) -> None:
        retry, graphs = self._retry, [line["graph"] for line in self._retry.lines]
        try:
            plain = replace(self._plan, settings={}, geng=None)
            Feeder(plain, pool, retry, [(0, iter(graphs))], iter(())).run(clock)
        finally:
            retry.save()
        left = len(self._ledger.doubted) if self._recheck else 0
        changes = retry.changes + (self._redo_groups(pool, clock) if self._groups else [])
        if self._recheck and self._doubts:
            tell_of_recheck(self._ledger.path, self._doubts - left, changes)
        if left:
            tell_of_doubts(self._ledger.path, left)

    def _redo_groups(self, pool: Pool, clock: Clock) -> list[str]:
        """Each is taken out of the file and done anew. Returns the counts that have changed."""
        ledger, before = self._ledger, Counter(self._ledger.tally.distribution)
        ledger.rewrite(lambda lines: (data for x, data in lines if group_of(x) not in self._groups))
        shards = (line["shard"] for line in self._groups.values() if "shard" in line)
        Feeder(self._plan, pool, ledger, ledger.doubted_batches, shards).run(clock)
        after = ledger.tally.distribution
        return [
            f"the count of {key} from {before[key]:,} to {after[key]:,}"
            for key in sorted(before.keys() | after.keys())
            if before[key] != after[key]
        ]
