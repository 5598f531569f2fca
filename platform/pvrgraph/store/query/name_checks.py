"""Find what is wrong with the values of a question. In Cypher, a name that the store lacks just gives no rows."""

from __future__ import annotations

import json
from collections.abc import Mapping
from itertools import product
from typing import Any

from ...core.errors import MapError, NotFoundError
from ...core.messages import Message, Phrase
from ..catalog import find_dataset
from ..connection import Connection, Row
from ..unknown_names import require_collection, require_element, require_element_anywhere, require_species
from .templates import Template, template


def checked_values(connection: Connection, query: Template, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values with each ancestor under its stored name, or raise an error for the first that is wrong."""

    def given(kind: str) -> dict[str, Any]:
        return {
            p.name: values[p.name] for p in query.parameters.values() if p.type == kind and values[p.name] is not None
        }

    datasets = [find_dataset(connection, name) for name in given("dataset").values()]
    for dataset in datasets:
        if "a repair" in query.needs:
            _require_repair(connection, dataset)
        if "gene trees" in query.needs or given("clade"):
            _require_gene_trees(dataset)
    for collection in given("collection").values():
        require_collection(connection, collection)
    for dataset, species in product(datasets, given("species").values()):
        require_species(connection, dataset, species)
    for dataset, family in product(datasets, given("family").values()):
        if not 1 <= family <= dataset["families"]:
            raise NotFoundError(f"the families of {dataset['name']!r} are 1 to {dataset['families']:,}, not {family}")
    _require_elements(connection, datasets, list(given("element").values()))
    return {**values, **{key: _clade_name(datasets[0], name) for key, name in given("clade").items()}}


def _require_elements(connection: Connection, datasets: list[Row], elements: list[str]) -> None:
    for element in elements:
        for dataset in datasets:
            require_element(connection, dataset, element)
        if not datasets:
            require_element_anywhere(connection, element)
    if len(set(elements)) < len(elements):
        raise MapError(f"a pair needs two different elements, but both are {elements[0]!r}")


def _require_repair(connection: Connection, dataset: Row) -> None:
    if dataset.get("edits") is None:
        repairs = connection.read(template("repairs").body, dataset=dataset["name"])
        make_one = Message("make one with ", Phrase(python="`pvrgraph.repair`", cli="`pvr repair`"))
        remedy = f"ask about its repair {repairs[0]['name']!r}" if repairs else make_one
        raise NotFoundError(Message(f"the dataset {dataset['name']!r} is not a repair; ", remedy))


def _require_gene_trees(dataset: Row) -> None:
    if dataset.get("reconciliation_id") is None:
        remedy = Phrase(python="`store.put_reconciliation`", cli="`pvr reconcile DATASET --species-tree FILE`")
        raise NotFoundError(Message(f"the dataset {dataset['name']!r} has no gene trees; add them with ", remedy))


def _clade_name(dataset: Row, name: str) -> str:
    """The species tree also knows an ancestor as `human+mouse`, and a species by other spellings."""
    from ...phylogeny.species_tree import SpeciesTree

    tree = SpeciesTree(**json.loads(dataset["species_tree_record"]))
    return tree.names[tree.vertex(name)]
