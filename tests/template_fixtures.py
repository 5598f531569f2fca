import pytest

from tests.store_fixtures import emptied
from tests.templates.zoo import columns, names_in, stock


@pytest.fixture(scope="module")
def zoo(shared_store):
    """A store with the maps of `zoo.MAPS`, among nodes that no template may show. It is refilled only if need be."""
    if columns(shared_store.query("datasets"), "name") != [(name,) for name in names_in()]:
        stock(emptied(shared_store))
    return shared_store
