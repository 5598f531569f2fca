"""How much of a big map is spelled out in Neo4j. Tree and quotients always hold the whole map."""

MAX_WIDTH = 500  # by default, a wider prime is stored without its half-grid
MAX_PAIRS = 1_000_000  # by default, a map with more pairs off its default label is stored without PAIR
MAX_STORED_VERTICES = 50_000_000  # in all half-grids of one dataset; more is refused
MAX_SPECIES_PAIRS = 1_000_000  # with calls between more pairs of species, a dataset keeps no counts for each pair
