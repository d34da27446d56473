"""How many terms `guess` needs, beside FriCAS; its share of sequences from the literature; and its false alarms.

python benchmarks/guessing.py [fricas] [tuning] [held-out] [random]

Without a word it runs all four, in about half an hour. Times are processor time.
"""

import sys
import time
from collections import Counter
from itertools import islice
from statistics import median

from guessing_problems import HELD_OUT, TUNING, random_sequence, reference_problems

from cav import guess

RANDOM_SEQUENCES = 1000


def timed_guess(terms):
    started = time.process_time()
    return guess(terms), time.process_time() - started


def fewest_terms(case):
    """Return the fewest terms from which the right formula is supported, and the time. An array grows by rows."""
    points = list(case["terms"])
    for count in range(4, case["allowed"] + 1):
        if case["kind"] != "array" or points[count][0] > points[count - 1][0]:
            found, seconds = timed_guess(dict(islice(case["terms"].items(), count)))
            if found and all(found(*point) == value for point, value in case["terms"].items()):
                return count, seconds
    return None, seconds


def against_fricas():
    print("| problem | kind | cav | FriCAS 1.3.8 | seconds |\n|---|---|---|---|---|")
    for name, case in reference_problems().items():
        if case["kind"] == "decoy":
            found, seconds = timed_guess(case["terms"])
            print(f"| {name} | decoy | {found.status} | | {seconds:.1f} |", flush=True)
        else:
            count, seconds = fewest_terms(case)
            # Both columns include two spare terms. The file's figures include one.
            theirs = case["fricas_terms"] + 1 if case.get("fricas_terms") else "none" if "fricas_terms" in case else ""
            print(f"| {name} | {case['kind']} | {count or 'none'} | {theirs} | {seconds:.1f} |", flush=True)


def share_solved(problems):
    solved, wrong, times = Counter(), 0, []
    for problem in problems:
        found, seconds = timed_guess({point: problem.term(*point) for point in problem.given})
        times.append(seconds)
        is_right = bool(found) and all(found(*point) == problem.term(*point) for point in problem.further)
        solved[problem.kind] += is_right
        wrong += bool(found) and not is_right
        if not is_right:
            print(f"not solved: {problem.name} ({found.status})")
    for kind, count in Counter(problem.kind for problem in problems).items():
        print(f"{kind}: {solved[kind]} of {count}")
    print(f"{solved.total()} of {len(problems)} solved, {wrong} supported but wrong further on")
    print(f"median {median(times):.2f} s, longest {max(times):.1f} s")


def false_alarms():
    statuses, times = Counter(), []
    for seed in range(RANDOM_SEQUENCES):
        found, seconds = timed_guess(random_sequence(seed))
        statuses[found.status] += 1
        times.append(seconds)
        if found:
            print(f"supported: seed {seed}, {random_sequence(seed)}, {found.latex}", flush=True)
    print(f"{dict(statuses)}; median {median(times):.1f} s, longest {max(times):.1f} s")


PARTS = {
    "fricas": against_fricas,
    "tuning": lambda: share_solved(TUNING),
    "held-out": lambda: share_solved(HELD_OUT),
    "random": false_alarms,
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    for part in sys.argv[1:] or PARTS:
        print(f"\n{part}\n")
        PARTS[part]()
