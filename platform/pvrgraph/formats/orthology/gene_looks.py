"""What genes and species look like, for the tables that no tool's header or signature gives away."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from ..tables.pair_lists.vocabulary import GROUP_ID, PLACEHOLDERS, has_digit

SPECIES = (
    "human|mouse|rat|zebrafish|(?:fruit )?fly|drosophila|worm|c elegans|yeast|chicken|dog|cat|pig|cow|cattle|sheep|"
    "horse|macaque|rhesus|chimp(?:anzee)?|marmoset|gorilla|opossum|platypus|rabbit|frog|xenopus|medaka|arabidopsis|"
    "rice|maize|wheat|tomato|h(?:omo)? sapiens|m(?:us)? musculus|r(?:attus)? norvegicus|d(?:anio)? rerio|"
    "d(?:rosophila)? melanogaster|g(?:allus)? gallus|s(?:accharomyces)? cerevisiae|a(?:rabidopsis)? thaliana|"
    "hsap?|mmus?|dmel?|drer?"
)
WITH_SPECIES = r"(?!(?:sp|tr|gi|ref|gb|emb|dbj|pdb|lcl|gnl)\|)(?P<species>[^|\s]+)\|\S+"  # as OrthoMCL has it

_NUMBER = re.compile(r"[+-]?\d*[.,]?\d+([eE][+-]?\d+)?%?")
_WHOLE = re.compile(r"[1-9]\d*(\.0)?")
_GROUPED = re.compile(r"\d{1,3}(,\d{3})+")
_BETWEEN_GENES = re.compile(r"\s*(?:[,;]|///)\s*")
_OTHER_THAN_SPECIES = (
    "id|name|label|type|source|target|from|to|gene|protein|node|vertex|score|weight|value|group|family|cluster|og|"
    "class|kind|relation|symbol|transcript|species|code|item|col|column|var|pair|ensembl|entrez|uniprot|refseq|hgnc|"
    "mgi|omim|chr|chromosome|location|position|locus|alias|synonyms?|homologene|(?:ortho|para|homo)log"
)
_NO_SPECIES = re.compile(rf"(?:^|[\W_])(?:{_OTHER_THAN_SPECIES})(?:$|[\W_\d])|^[a-z]\d*$", re.IGNORECASE)


def is_placeholder(cell: str) -> bool:
    """Tell whether a cell says that there is no gene."""
    return cell in PLACEHOLDERS or cell in ("", "none", "NONE")


def listed_genes(cell: str) -> list[str]:
    """Return the genes of a cell that someone may have joined. Some names have a comma or a semicolon of their own.

    >>> [listed_genes(cell) for cell in ("Abc1, Abc2", "12;345", "ADE5,7", "PIP1;2", "11.0")]
    [['Abc1', 'Abc2'], ['12', '345'], ['ADE5,7'], ['PIP1;2'], ['11']]
    """
    if cell.endswith(".0") and _WHOLE.fullmatch(cell):  # as pandas writes ids in a column with gaps
        return [cell[:-2]]
    if not ("," in cell or ";" in cell or "///" in cell) or _GROUPED.fullmatch(cell):
        return [cell]
    parts = [part for part in _BETWEEN_GENES.split(cell) if part]
    return parts if len({part.isdecimal() for part in parts}) == 1 else [cell]


def are_genes_of_known_species(headings: Sequence[str], columns: Sequence[Sequence[str]]) -> bool:
    """Tell ids and symbols from measurements, and from a list of animals."""
    cells = [cell for column in columns for cell in column]
    is_named = any(re.search("id|gene|symbol|ortholog|entrez", heading, re.IGNORECASE) for heading in headings)
    if not all(columns) or set(headings) & set(cells) or (len(columns) > 2 and _has_lists(cells)):
        return False
    numbers = [cell for cell in cells if _NUMBER.fullmatch(cell)]
    if len(numbers) > len(cells) / 4:
        return all(map(_WHOLE.fullmatch, numbers)) and (is_named or (len(columns) == 2 and max(map(len, numbers)) > 3))
    return not any(map(_is_prose, cells)) and (is_named or _share_with_digits(cells) >= 0.5)


def are_genes_of_species(headings: Sequence[str], columns: Sequence[Sequence[str]]) -> bool:
    """Tell whether three or more columns each hold ids of their own, under a heading that is unlike them."""
    cells = [cell for column in columns for cell in column]
    if len(columns) < 3 or min(map(len, columns)) < 2 or _has_lists(cells) or _share_with_digits(cells) < 0.8:
        return False
    if any(_NUMBER.fullmatch(text) for text in (*headings, *cells)) or any(" " in cell for cell in cells):
        return False
    if len(set(cells)) < sum(len(set(column)) for column in columns) or len(set(cells)) < 0.7 * len(cells):
        return False
    for heading, column in zip(headings, columns, strict=True):
        forms = Counter(map(form_of, column))
        is_like_an_id = _share_with_digits([heading]) and max(forms.values()) < max(3, 0.9 * len(column))
        if (
            _NO_SPECIES.search(heading)
            or form_of(heading) in forms
            or is_like_an_id
            or len(set(column)) < 2
            or _name_groups(column)
        ):
            return False
    return True


def may_be_of_a_species(name: str, cells: Sequence[str]) -> bool:
    """Tell whether a further column, beside those of known species, holds the genes of one more."""
    is_varied = len(set(cells)) > len(cells) / 2 and not _name_groups(cells)
    are_names = not any(" " in cell or _NUMBER.fullmatch(cell) for cell in cells) and _share_with_digits(cells) >= 0.5
    return is_varied and are_names and not _NO_SPECIES.search(name)


def are_lists_of_genes(headings: Sequence[str], columns: Sequence[Sequence[str]]) -> bool:
    """Tell whether two columns hold ids of their own, and some cell several."""
    left, right = ([gene for cell in column for gene in listed_genes(cell)] for column in columns)
    genes = left + right
    return (
        _has_lists([*columns[0], *columns[1]])
        and set(left).isdisjoint(right)
        and not _name_groups(left)
        and not any(" " in gene or _NUMBER.fullmatch(gene) or set(gene) & set("()[]{}'\"") for gene in genes)
        and _share_with_digits(genes) >= 0.7
    )


def is_like_a_matrix(headings: Sequence[str], rows: Sequence[Sequence[str]], first: int) -> bool:
    """Tell whether the rows are named as the columns are, or are a symmetric square from the place `first` on."""
    if any(cells[0] and cells[0] in headings for cells in rows):
        return True
    size = len(headings) - first
    square = [[*cells[first:], *[""] * size] for cells in rows[: size + 1]]
    if len(square) != size:
        return False
    mirrored = [(square[u][v], square[v][u]) for u in range(size) for v in range(u)]
    return all(a == b for a, b in mirrored) or all(is_placeholder(square[u][u]) for u in range(size))


def _name_groups(cells: Sequence[str]) -> bool:
    return all(map(GROUP_ID.fullmatch, cells))


def _has_lists(cells: Sequence[str]) -> bool:
    return any(len(listed_genes(cell)) > 1 for cell in cells)


def _is_prose(cell: str) -> bool:
    return any(gene.count(" ") > 1 for gene in listed_genes(cell))


def _share_with_digits(cells: Sequence[str]) -> float:
    return sum(map(has_digit, cells)) / max(len(cells), 1)


def form_of(cell: str) -> str:
    """What the ids of one genome have in common."""
    return re.sub(r"\d+", "0", cell)
