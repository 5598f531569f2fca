"""Finds the species of a run among the names in a species tree, which are seldom spelled alike."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from ...core.messages import Message, Option
from ...core.notes import Notes

_FILE_WORDS = {
    *("fa", "faa", "fas", "fasta", "fna", "ffn", "mfa", "pep", "aa", "cds", "txt", "gz", "bz2", "xz"),
    *("all", "prot", "protein", "proteins", "proteome", "longest"),
}
_WORD = re.compile(r"[^\W_]+")
_SHOWN = 5

Words = tuple[str, ...]


def words_of(name: str) -> Words:
    """Return the words of a name in lower case, without the folder and the suffixes of a sequence file.

    >>> words_of("data/Homo_sapiens.pep.all.fa"), words_of("'Homo sapiens'")
    (('homo', 'sapiens'), ('homo', 'sapiens'))
    """
    words = _plain(name)
    if len(words) > 1 and words[-1] in _FILE_WORDS:
        words = _plain(re.split(r"[/\\]", name)[-1])
    while len(words) > 1 and words[-1] in _FILE_WORDS:
        words = words[:-1]
    return words


def matched(wanted: Sequence[str], names: Mapping[int, str], notes: Notes) -> dict[str, int]:
    """Return for each of `wanted` the key of the one among `names` that is the same species, where there is no doubt.

    The rules go from strict to loose. Each pairs two names only if it fits neither of them to any third.
    """
    found: dict[str, int] = {}
    guesses: list[str] = []
    for links, is_guess in _RULES:
        if len(found) == len(wanted):
            break
        keys_of, wanted_by = defaultdict(set), defaultdict(set)
        for name, key in links(wanted, names):
            keys_of[name].add(key)
            wanted_by[key].add(name)
        taken = set(found.values())
        for name in wanted:
            key = min(keys_of[name], default=-1)
            if name not in found and key not in taken and len(keys_of[name]) == len(wanted_by[key]) == 1:
                found[name] = key
                guesses += [f"{name!r} as {names[key]!r}"] * is_guess
    if guesses:
        notes.remark(f"Species found in the tree by a part of their name: {_some(guesses)}.")
    return found


def missing_message(missing: Sequence[str], free: Iterable[str]) -> Message:
    """Say which species the tree lacks, each with the closest of the names that no other species took."""
    by_words = defaultdict(list)
    for name in free:
        by_words[" ".join(words_of(name))].append(name)

    def with_closest(name: str) -> str:
        close = difflib.get_close_matches(" ".join(words_of(name)), by_words, cutoff=0.5) or list(by_words)[:3]
        closest = [other for words in close for other in by_words[words]][:3]
        return f"{name!r} (closest names: {', '.join(map(repr, closest))})" if closest else repr(name)

    return Message(
        f"the species tree lacks {len(missing):,} of the run's species: {_some(missing, with_closest)}. ",
        "If it has them under other names, use ",
        Option("species_names"),
        " with a file of two columns: a species of the run, and its name in the tree",
    )


def _some(items: Sequence[str], shown: Callable[[str], str] = str) -> str:
    more = f" and {len(items) - _SHOWN:,} more" if len(items) > _SHOWN else ""
    return ", ".join(map(shown, items[:_SHOWN])) + more


def _plain(name: str) -> Words:
    return tuple(_WORD.findall(unicodedata.normalize("NFKC", name).casefold())) or (name,)


def _starts(name: str) -> list[Words]:
    """The name with more left off its end, such as an assembly, a strain or a taxon's number, down to two words."""
    words = words_of(name)
    return [words[:length] for length in range(2, len(words) + 1)]


def _shortened(name: str) -> list[str]:
    """As in "H. sapiens" and Ensembl's "hsapiens"."""
    words = words_of(name)
    return ["".join(word[0] for word in words[:-1]) + words[-1]] if len(words) > 1 and words[-1].isalpha() else []


Links = Callable[[Sequence[str], Mapping[int, str]], Iterator[tuple[str, int]]]
Forms = Callable[[str], Iterable[object]]


def _sharing(*forms: tuple[Forms, Forms]) -> Links:
    """Return the rule that links a wanted name and a tree's name if their forms have one in common."""

    def links(wanted: Sequence[str], names: Mapping[int, str]) -> Iterator[tuple[str, int]]:
        for of_wanted, of_name in forms:
            having = defaultdict(list)
            for name in wanted:
                for form in of_wanted(name):
                    having[form].append(name)
            yield from ((name, key) for key in names for form in of_name(names[key]) for name in having.get(form, ()))

    return links


def _same(form: Callable[[str], object]) -> Links:
    return _sharing((lambda name: [form(name)], lambda name: [form(name)]))


def _either(forms: Forms, whole: Callable[[str], object]) -> Links:
    return _sharing((forms, lambda name: [whole(name)]), (lambda name: [whole(name)], forms))


_RULES: tuple[tuple[Links, bool], ...] = (  # each with whether the user is told what it paired
    (_same(str), False),
    (_same(lambda name: name.replace("_", " ")), False),
    (_same(_plain), False),
    (_same(words_of), False),
    (_either(_starts, words_of), True),
    (_either(_shortened, lambda name: "".join(words_of(name))), True),
)
