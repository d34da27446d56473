"""What became of the claims that others name under uses=. It does not change a verdict, but a reader should know."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from cav.checking import registry
from cav.checking.findings import WARNING
from cav.checking.loading import Entry
from cav.checking.results import Result, not_run
from cav.errors import InputError


def with_notes_on_uses(entries: Sequence[Entry], results: Mapping[str, Result]) -> list[Result]:
    """Return the results that there are, which are given by target, in the order of the entries."""
    by_id = defaultdict(list)
    for entry in entries:
        by_id[entry.about.id].append(entry)

    def notes(entry: Entry) -> Iterator[str]:
        absent = []
        for name, file in entry.uses:
            meant = [each for each in by_id[name] if file in (None, each.file)]
            if not meant and file is None and not (meant := _in_registry(name)):
                yield f"{WARNING}it uses {name}, and cav knows no claim of that name"
            elif not meant or any(each.target not in results for each in meant):
                absent.append(name)
            elif failed := [results[each.target] for each in meant if not results[each.target]]:
                yield f"{WARNING}it uses {name}, whose verdict is {failed[0].verdict}"
        yield from not_run(absent)

    finished = [(entry, results[entry.target]) for entry in entries if entry.target in results]
    return [
        replace(result, notes=[*result.notes, *notes(entry)]) if entry.uses else result for entry, result in finished
    ]


def _in_registry(name: str) -> list[Entry]:
    try:
        return registry.named(name, registry.entries())
    except InputError:
        return []
