"""What headings and cells say of a column, by their words and by the form of their ids."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....core.maps.calls import ORTHOLOG, PARALOG
from ....core.maps.headings import are_twins, words_of
from ...assembly.label_spelling import is_number


def _set_of(words: str) -> frozenset[str]:
    return frozenset(words.split())


REMARK_HEADING = re.compile(r"(remark|note|comment)s?|description|index|(row|edge|pair)(id|number)?|id|unnamed\d*")
SCORE_HEADING = re.compile(r".*(score|bits|identity|pident|confidence|support|similarity).*")

PLACEHOLDERS = _set_of(r"NA N/A n/a #N/A <NA> NaN nan None NULL null \N . - -- * ?")
GENE_ID = re.compile(  # RefSeq, UniProt with and without its prefix, GenBank, Ensembl, OMA
    r"[ANWXYZ][PMR]_\d+|(sp|tr|gi)\||[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d[A-Z][A-Z\d]{2}\d|[A-Z]{3}\d{5}|ENS[A-Z]*\d{6}|"
    r"[A-Z][A-Z\d]{4}\d{5}"
)
GROUP_ID = re.compile(
    r"(?:(?:N\d+\.)?HOG|(?:Ref|[CKNF])?OG\d?|ORTHOMCL|OMA|PTHR|(?i:(?:ortho)?group|grp|clust(?:er)?|fam(?:ily)?))"
    r"[ _:.-]?\d+:?"
)
ROW_NUMBER = re.compile(r"(?i:(?:pair|ortholog|edge|link|row|e)[_-]?)?\d+")
RELATION_WORD = re.compile(
    r"(?i:(?:non-?|co-?|in-?|out-?)?(?:ortho|para|xeno|homo)log[a-z_]*|interacts?(?:[ _]with)?"
    r"|edge|link|true|false|yes|no|(?:one|many)(?:2|-to-)(?:one|many))|pp|pd|vs\.?|<?[-=]+>?|[:|~]"
)

_HOW_MANY = r"(?:1|n|m|one|many)(?::|2|[ _-]to[ _-])(?:1|n|m|one|many)"
_ORTHOLOG = re.compile(rf"(?:apparent_|co-?)?ortholog(?:ue|ous|y|ues|s)?(?:[ _-](?:{_HOW_MANY}|int|ext))?|{_HOW_MANY}")
_PARALOG = re.compile(r"(?:(?:within|between)_species_|other_|in-?|out-?)?paralog(?:ue|ous|y|ues|s)?(?:_(?:int|ext))?")

_THINGS = _set_of(
    "node vertex element gene protein prot transcript locus actor item seq sequence person member sample entity "
    "partner interactor character user"
)
_ID_WORDS = _set_of("id ids name symbol stable accession acc ensembl entrez uniprot refseq official")
_SPECIES_WORDS = _set_of("species taxon tax taxid organism genome proteome")
_GROUP_WORDS = _set_of("group orthogroup og hog cog cluster family module community component")
_MEASURE_WORDS = _set_of(
    "score length len start end chr chromosome identity position pos strand coverage count type description"
)
COMMON_SPECIES = re.compile(
    r"(?i:human|mouse|rat|chicken|zebrafish|fly|worm|yeast|arabidopsis|drosophila|xenopus|macaque|chimp|maize"
    r"|hsapiens|mmusculus|homo.sapiens|mus.musculus)"
)
_SPECIES_NAME = re.compile(rf"{COMMON_SPECIES.pattern}|[A-Z][a-z]*\.?[ _][a-z]{{3,}}|\w+\.(?:fa|faa|fasta|pep)")
_NAMED_BY = {"hgnc": "human", "mgi": "mouse", "rgd": "rat", "zfin": "zebrafish"}  # the bodies that name their genes


class Heading(NamedTuple):
    """A heading's words in two parts: what the column holds, and whose it is.

    >>> Heading.of("Mouse gene stable ID"), Heading.of("species_b")
    (Heading(kind=('gene', 'stable', 'id'), side=('mouse',)), Heading(kind=('species',), side=('b',)))
    """

    kind: tuple[str, ...]
    side: tuple[str, ...]

    @classmethod
    def of(cls, heading: str) -> Heading:
        known = _THINGS | _ID_WORDS | _SPECIES_WORDS | _GROUP_WORDS | _MEASURE_WORDS
        words = words_of(heading)
        return cls(tuple(word for word in words if word in known), tuple(word for word in words if word not in known))

    @property
    def is_species(self) -> bool:
        return not _SPECIES_WORDS.isdisjoint(self.kind) and (_THINGS | _MEASURE_WORDS).isdisjoint(self.kind)

    @property
    def is_group(self) -> bool:
        return not _GROUP_WORDS.isdisjoint(self.kind)

    @property
    def is_element(self) -> bool:
        return bool(self.kind) and (_THINGS | _ID_WORDS).issuperset(self.kind)

    @property
    def is_measure(self) -> bool:
        return bool(self.kind) and self.kind[-1] in _MEASURE_WORDS - {"start", "end"}

    @property
    def things(self) -> frozenset[str]:
        return _THINGS.intersection(self.kind)


def are_two_of_a_kind(header: list[str], a: int, b: int) -> bool:
    """Tell whether two headings are twins, such as s1 and s2, with no s3 beside them."""
    words = words_of(header[a])
    siblings = (other for other in map(words_of, header) if len(other) == len(words) and other[:-1] == words[:-1])
    return are_twins(header[a], header[b]) and not any(other[-1] in ("3", "c", "z") for other in siblings)


def species_in(heading: str) -> str | None:
    """Return the species that a heading such as "Mus_musculus" or "mouse_gene" names."""
    parts = Heading.of(heading)
    name = " ".join(parts.side) if parts.is_element else "" if parts.kind else heading
    return name if _SPECIES_NAME.fullmatch(name) else _NAMED_BY.get(name)


def call_of(word: str) -> str | None:
    """Return the label for a tool's word for a relation.

    >>> [call_of(word) for word in ("ortholog_one2many", "1:n", "inparalog", "red")]
    ['ortholog', 'ortholog', 'paralog', None]
    """
    word = word.casefold()
    return ORTHOLOG if _ORTHOLOG.fullmatch(word) else PARALOG if _PARALOG.fullmatch(word) else None


def has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def is_id(cell: str) -> bool:
    """Tell whether a cell is one word of letters and digits, as the id of a gene is."""
    return has_digit(cell) and any(map(str.isalpha, cell)) and " " not in cell and not is_number(cell)
