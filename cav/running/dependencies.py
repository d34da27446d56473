"""What became of the claims that others name under uses=. It does not change a verdict, but a reader should know."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from cav.claims.relations.findings import WARNING
from cav.claims.results import Result, not_run
from cav.errors import InputError
from cav.papers.index import Paper
from cav.running.loading import registry
from cav.running.loading.discovery import claims_about
from cav.running.loading.entries import Entry, Use
from cav.running.processes.limits import Limits


class Dependencies:
    """The claims that each claim of a run uses."""

    def __init__(self, entries: Sequence[Entry], limits: Limits) -> None:
        self._entries = entries
        self._by_id = defaultdict(list)
        for entry in entries:
            self._by_id[entry.about.id].append(entry)
        self._targets = {(entry.file, entry.about.id): entry.target for entry in entries}
        self._claims_about: Callable[[Paper], list[Entry]] = cache(partial(claims_about, limits=limits))
        self._meant = {entry.target: [(use, self._found(use, entry)) for use in entry.uses] for entry in entries}

    def with_notes(self, results: Mapping[str, Result]) -> list[Result]:
        """Return the results that there are, which are given by target, in the order of the entries."""
        finished = [(entry, results[entry.target]) for entry in self._entries if entry.target in results]
        return [
            replace(result, notes=[*result.notes, *self._notes(entry, results)]) if entry.uses else result
            for entry, result in finished
        ]

    def _found(self, use: Use, user: Entry) -> list[Entry]:
        """A name means a claim about the user's own paper before any other. Without a paper, that is cav's."""
        in_run = [each for each in self._by_id[use.name] if use.file in (None, each.file)]
        if own := [each for each in in_run if each.paper == user.paper]:
            return own
        if use.file is not None or (in_run and user.paper is None):
            return in_run
        with suppress(InputError):
            return registry.named(use.name, self._claims_about(user.paper or registry.paper()))
        return in_run or [each for each in registry.entries() if each.about.id == use.name]

    def _notes(self, user: Entry, results: Mapping[str, Result]) -> Iterator[str]:
        absent = []
        for use, meant in self._meant[user.target]:
            found = [results.get(self._targets.get((each.file, each.about.id), "")) for each in meant]
            if not meant and use.file is None:
                yield f"{WARNING}it uses {use.name}, and cav knows no claim of that name"
            elif not found or any(result is None for result in found):
                absent.append(use.name)
            elif failed := [result for result in found if result is not None and not result]:
                yield f"{WARNING}it uses {use.name}, whose verdict is {failed[0].verdict}"
        yield from not_run(absent)
