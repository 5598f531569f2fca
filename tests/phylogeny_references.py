"""Seeded families, and reconciliation by its definition: slow, recursive, and with no code of the product's."""

from functools import cache
from itertools import combinations, product

from pvrgraph import SymmetricMap

ORTHOLOG, OTHER = "ortholog", "non-ortholog"


def random_species_tree(rng, count, widest=2):
    """Return nested tuples over the species A, B, C and so on."""
    clades = [chr(ord("A") + number) for number in range(count)]
    while len(clades) > 1:
        rng.shuffle(clades)
        width = rng.randint(2, widest)
        clades[:width] = [tuple(clades[:width])]
    return clades[0]


def newick(clade, top=True):
    text = clade if isinstance(clade, str) else f"({','.join(newick(child, False) for child in clade)})"
    return text + ";" * top


@cache
def leaves(clade):
    return frozenset([clade]) if isinstance(clade, str) else frozenset().union(*map(leaves, clade))


def run_of(genes, calls, species_tree):
    """A gene's species is its first letter. A lone gene in each species keeps them all in the run."""
    genes = [*genes, *(f"{name}-lone" for name in sorted(leaves(species_tree)))]
    m = SymmetricMap.from_pairs([(x, y, ORTHOLOG) for x, y in calls], default=OTHER, elements=genes)
    return m.replace(species={x: x[0] for x in genes})


def evolved_run(rng, species_tree, families, duplication=0.15, loss=0.15):
    """Return the true calls of families that evolve down the species tree."""
    genes, calls = [], []

    def evolve(clade):
        chance = rng.random()
        if chance < loss:
            return []
        if chance < loss + duplication:
            return evolve(clade) + evolve(clade)
        if isinstance(clade, str):
            genes.append(f"{clade}{len(genes)}")
            return genes[-1:]
        sides = [evolve(child) for child in clade]
        calls.extend(pair for left, right in combinations(sides, 2) for pair in product(left, right))
        return [x for side in sides for x in side]

    for _ in range(families):
        evolve(species_tree)
    return run_of(genes, calls, species_tree)


def random_family(rng, species_tree, size):
    """Return a connected tree-like family that takes no heed of the species."""
    genes = [f"{rng.choice(sorted(leaves(species_tree)))}{number}" for number in range(size)]
    parts, calls = [[x] for x in genes], []
    while len(parts) > 1:
        rng.shuffle(parts)
        if len(parts) == 2 or rng.random() < 0.6:
            calls += product(parts[0], parts[1])
        parts[:2] = [parts[0] + parts[1]]
    return genes, run_of(genes, calls, species_tree)


def path_to(species_tree, genes):
    """Return the clades from the root down to the last common ancestor of the genes."""
    species, path = {x[0] for x in genes}, [species_tree]
    while below := [c for c in path[-1] if not isinstance(path[-1], str) and species <= leaves(c)]:
        path += below
    return path


def fewest_events(m, genes, species_tree):
    """Return the least (duplications + losses, duplications) over all binary trees that keep the compared calls.

    The species tree is binary. Also return whether one of those trees has no dubious duplication.
    """

    @cache
    def best(members):
        if len(members) == 1:
            return (0, 0), True
        depth, found = len(path_to(species_tree, members)), []
        for size in range(1, len(members)):
            for left in combinations(members[1:], size):
                right = tuple(x for x in members if x not in left)
                known = {m.label(x, y) for x, y in product(left, right) if (x[0], y[0]) not in m.uncompared}
                if len(known) > 1 or None in (sides := (best(left), best(right))):
                    continue
                steps = [len(path_to(species_tree, side)) - depth for side in (left, right)]
                is_speciation = OTHER not in known and min(steps) > 0
                own = (sum(steps) - 2, 0) if is_speciation else (sum(steps) + 1, 1)
                cost = tuple(map(sum, zip(own, sides[0][0], sides[1][0], strict=True)))
                found.append((cost, (is_speciation or ORTHOLOG not in known) and sides[0][1] and sides[1][1]))
        return (min(cost for cost, _ in found), any(fits for _, fits in found)) if found else None

    return best(tuple(genes))


def calls_of(m):
    return {frozenset((x, y)) for x, y, label in m.pairs(m.default) if label == ORTHOLOG}


def events_of_pairs(h, family):
    """Return the event at the last common ancestor of each pair of a family."""
    rows, below, events = h.gene_tree(family), {}, {}
    for row in reversed(rows):
        genes = below.pop(row["vertex"], [row["gene"]])
        if row["parent"] is not None:
            others = below.setdefault(row["parent"], [])
            events |= {frozenset(pair): rows[row["parent"]]["event"] for pair in product(genes, others)}
            others += genes
    return events


def calls_of_hogs(h):
    """Two genes are orthologs if they share a HOG of the last common ancestor of their species."""
    tree, species = h.species_tree, h.map.species
    return {
        frozenset((x, y))
        for level in tree.ancestors
        for hog in h.hogs(level)
        for x, y in combinations(hog, 2)
        if tree.names[tree.vertex([species[x], species[y]])] == level
    }
