"""A conflict in words: which calls clash, in which species, and which of them has the weakest score."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import combinations

from ..maps.calls import ortholog_code
from ..maps.names import text_of
from ..maps.symmetric_map import SymmetricMap

_Pair = tuple[Hashable, Hashable]


def conflict_in_words(m: SymmetricMap, witness: Sequence[Hashable]) -> list[str]:
    """Return a few sentences on why the elements of a witness fit no tree. `m` is any map that holds them.

    >>> m = SymmetricMap.from_pairs([(*pair, "ortholog") for pair in ("ab", "bc", "cd")], default="non-ortholog")
    >>> m = m.replace(species=dict(a="fly", b="man", c="worm", d="man"), scores={("a", "b"): 90, ("b", "c"): 61})
    >>> print(*conflict_in_words(m, "abcd"), sep="\\n")
    The calls among a (fly), b (man), c (worm) and d (man) fit no gene tree.
    Called orthologs: a with b (score 90), b with c (score 61) and c with d.
    Not called orthologs: a with c and a with d.
    Of one species, and so no orthologs: b with d.
    A speciation would part these genes into two groups with every pair between them called, and a duplication...
    The weakest call is b with c (score 61).
    """
    part = m.restrict(list(witness))
    code = ortholog_code(part)
    by_label: dict[Hashable, list[_Pair]] = {}
    uncompared: list[_Pair] = []
    for x, y in combinations(witness, 2):
        is_known = (part.species.get(x), part.species.get(y)) not in part.uncompared
        (by_label.setdefault(part.label(x, y), []) if is_known else uncompared).append((x, y))
    of_genes = bool(part.species) and code >= 0
    subject = "The calls among {} fit no gene tree." if of_genes else "The pairs among {} fit no tree."
    sentences = [subject.format(_listed([_with_species(part, x) for x in witness]))]
    if of_genes and set(by_label) <= {part.label_table[code], part.default}:
        sentences += _calls(part, by_label, part.label_table[code])
    else:
        sentences += [f"{text_of(label)!r}: {_pairs(part, pairs)}." for label, pairs in by_label.items()]
        sentences.append("The root of a tree would part them into groups with one label on every pair between them.")
        sentences.append("No label parts them so.")
    if uncompared:
        sentences.append(f"Their species were never compared, so these are no evidence: {_pairs(part, uncompared)}.")
    return sentences + _weakest(part, [pair for pairs in by_label.values() for pair in pairs])


def _calls(m: SymmetricMap, by_label: dict[Hashable, list[_Pair]], ortholog: Hashable) -> list[str]:
    others = by_label.get(m.default, [])
    within = [(x, y) for x, y in others if x in m.species and m.species[x] == m.species.get(y)]
    groups = {
        "Called orthologs": by_label.get(ortholog, []),
        "Not called orthologs": [pair for pair in others if pair not in within],
        "Of one species, and so no orthologs": within,
    }
    return [f"{heading}: {_pairs(m, pairs)}." for heading, pairs in groups.items() if pairs] + [
        "A speciation would part these genes into two groups with every pair between them called, and a duplication "
        "into two groups with none. Neither can be done, so a call is probably wrong or missing."
    ]


def _weakest(m: SymmetricMap, pairs: list[_Pair]) -> list[str]:
    scores = {pair: score for pair in pairs if (score := m.score(*pair)) is not None}
    if len(set(scores.values())) < 2:
        return []
    low = min(scores.values())
    weakest = [f"{text_of(x)} with {text_of(y)}" for (x, y), score in scores.items() if score == low]
    subject = "call is" if len(weakest) == 1 else "calls are"
    return [f"The weakest {subject} {_listed(weakest)} (score {low:g})."]


def _pairs(m: SymmetricMap, pairs: list[_Pair]) -> str:
    scored = ((x, y, m.score(x, y)) for x, y in pairs)
    return _listed([f"{text_of(x)} with {text_of(y)}" + ("" if n is None else f" (score {n:g})") for x, y, n in scored])


def _with_species(m: SymmetricMap, x: Hashable) -> str:
    name, species = text_of(x), m.species.get(x)
    return name if species is None or name.startswith(f"{species}:") else f"{name} ({species})"


def _listed(items: list[str]) -> str:
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 1 else items)
