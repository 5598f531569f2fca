"""Random runs, and a writer for each layout of each orthology tool. `FILES` has one small file of each."""

import random
from itertools import combinations, groupby
from typing import NamedTuple

SPECIES = ["Alpha", "Beta", "Gamma", "Delta"]


class Call(NamedTuple):
    s: str  # the species of a
    a: str
    t: str
    b: str
    score: int


class Written(NamedTuple):
    format: str
    file: str
    text: str
    pairs: dict  # {name, name} -> score or None
    species: dict | None  # name -> a stand-in for its species, if the layout gives any


def random_calls(rng, species_pairs):
    calls = {}
    for s, t in species_pairs:
        for _ in range(rng.randint(3, 8)):
            a, b = (f"{name[:2].lower()}{rng.randint(10, 19)}" for name in (s, t))
            calls[a, b] = Call(s, a, t, b, rng.randint(2, 9))
    return list(calls.values())


def all_with_all(rng):
    return random_calls(rng, combinations(SPECIES, 2))


def one_with_all(rng):
    return random_calls(rng, [(SPECIES[0], other) for other in SPECIES[1:]])


def two_species(rng):
    return random_calls(rng, [SPECIES[:2]])


def tabbed(*rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def written(format, file, text, calls, name=lambda species, gene: gene, scored=False, with_species=True):
    pairs = {frozenset((name(c.s, c.a), name(c.t, c.b))): c.score if scored else None for c in calls}
    species = {name(s, gene): s for c in calls for s, gene in ((c.s, c.a), (c.t, c.b))}
    return Written(format, file, text, pairs, species if with_species else None)


def by_row(format, file, make, header, row, **how):
    """A layout with one call to a row. `row` is a template of its cells, with `c` for the call."""

    def write(rng):
        calls = make(rng)
        rows = (row.format(c=c, k=k, S=c.s.upper(), T=c.t.upper()) for k, c in enumerate(calls, 1))
        return written(
            format, file, "".join(f"{line}\n".replace(";", "\t") for line in [header, *rows] if line), calls, **how
        )

    return write


def listed_by_query(calls):
    for (a, t), some in groupby(sorted(calls, key=lambda c: (c.a, c.t)), key=lambda c: (c.a, c.t)):
        yield a, t, [c.b for c in some]


def proteinortho(rng):
    calls = all_with_all(rng)
    text = "# file_a\tfile_b\n# a\tb\tevalue_ab\tbitscore_ab\tevalue_ba\tbitscore_ba\n"
    for (s, t), block in groupby(calls, key=lambda c: (c.s, c.t)):
        rows = ([c.a, c.b, "1e-9", c.score - 1, "0.0", c.score + 1] for c in block)
        text += tabbed([f"# {s}", t], ["# 1e-9", 5, "1e-9", 5], *rows)
    return written("proteinortho", "run.proteinortho-graph", text, calls, scored=True)


def orthofinder_pair(rng):
    calls = two_species(rng)
    rows = ([f"OG{k:07}", a, ", ".join(bs)] for k, (a, _, bs) in enumerate(listed_by_query(calls)))
    return written("orthofinder", "Alpha__v__Beta.tsv", tabbed(["Orthogroup", "Alpha", "Beta"], *rows), calls)


def orthofinder_species(rng):
    calls = one_with_all(rng)
    rows = (["OG0000001", t, a, ", ".join(bs)] for a, t, bs in listed_by_query(calls))
    return written("orthofinder", "Alpha.tsv", tabbed(["Orthogroup", "Species", "Alpha", "Orthologs"], *rows), calls)


def biomart_of(query, gene, kind, identity):
    def write(rng):
        calls = one_with_all(rng)
        header = [query, *(heading.format(t) for t in SPECIES[1:] for heading in (gene, identity, kind))]
        rows = [
            [c.a, *(cell if t == c.t else "" for t in SPECIES[1:] for cell in (c.b, c.score, "ortholog_one2many"))]
            for c in calls
        ]
        return written("biomart", "mart_export.txt", tabbed(header, *rows, ["al99"]), calls, scored=True)

    return write


def eggnog(rng):
    calls = one_with_all(rng)
    rows = ([a, "one2many", f"{t}({len(t)})", "*" + ",".join(bs)] for a, t, bs in listed_by_query(calls))
    text = tabbed(["## emapper"], ["#query", "orth_type", "species", "orthologs"], *rows, ["## 9 queries scanned"])
    return written("eggnog", "run.emapper.orthologs", text, calls)


def old_eggnog(rng):
    def name(species, gene):
        return gene if species == "Alpha" else f"{SPECIES.index(species)}01.{gene}"

    calls = [*one_with_all(rng), Call("Alpha", "al1", "Beta", "be1", 1), Call("Alpha", "al1", "Gamma", "ga1", 1)]
    rows = ([a, ",".join(name(c.t, c.b) for c in calls if c.a == a)] for a in sorted({c.a for c in calls}))
    return written("eggnog", "old.emapper.orthologs", tabbed(*rows), calls, name)


def lists_in_cells(rng):
    calls = [*two_species(rng), Call("Alpha", "al1", "Beta", "be1", 1), Call("Alpha", "al1", "Beta", "be2", 1)]
    text = tabbed(*([a, ",".join(bs)] for a, _, bs in listed_by_query(calls)))
    return written("homologies", "lists.tsv", text, calls, with_species=False)


def groups(rng, species, most):
    """Return groups of genes as lists for each species, and their calls."""
    found = [
        {s: [f"{s[:2].lower()}{k}x{n}" for n in range(rng.randint(1, most))] for s in species} for k in range(1, 7)
    ]
    calls = [
        Call(s, a, t, b, k)
        for k, group in enumerate(found, 1)
        for s, t in combinations(species, 2)
        for a in group[s]
        for b in group[t]
    ]
    return found, calls


def inparanoid_table(rng):
    found, calls = groups(rng, SPECIES[:2], 3)
    rows = (
        [k, k, *("".join(f"{gene} 1.000 " for gene in some) for some in g.values())] for k, g in enumerate(found, 1)
    )
    return written(
        "inparanoid", "table.Alpha-Beta", tabbed(["OrtoID", "Score", "OrtoA", "OrtoB"], *rows), calls, scored=True
    )


def sonicparanoid(rng):
    found, calls = groups(rng, SPECIES[:2], 3)
    rows = ([2, 1, *(" ".join(f"{gene} 1" for gene in some) for some in g.values())] for g in found)
    return written("inparanoid", "Alpha-Beta", tabbed(["Size", "Relations", "OrthoA", "OrthoB"], *rows), calls)


def inparanoid_sql(rng):
    found, calls = groups(rng, SPECIES[:2], 3)
    rows = ([k, k, s, "1.000", gene, "99%"] for k, g in enumerate(found, 1) for s in g for gene in g[s])
    return written("inparanoid", "SQLtable.Alpha-Beta", tabbed(*rows), calls, scored=True)


def mgi(rng):
    found, calls = groups(rng, SPECIES, 2)
    rows = [[k, s, SPECIES.index(s), gene] for k, g in enumerate(found, 1) for s in g for gene in g[s]]
    rng.shuffle(rows)
    header = ["DB Class Key", "Common Organism Name", "NCBI Taxon ID", "Symbol"]
    return written("mgi", "HOM_AllOrganism.rpt", tabbed(header, *rows), calls)


def species_columns_of(headings):
    def write(rng):
        found, calls = groups(rng, SPECIES[:3], 1)
        rows = [[some[0] for some in group.values()] for group in found]
        return written("species-columns", "columns.tsv", tabbed(headings, *rows, ["-", "be0x0", "NA"]), calls)

    return write


def with_prefix(template):
    return lambda species, gene: template.format(s=species, S=species.upper(), gene=gene)


# fmt: off
WRITERS = {
    "Proteinortho": proteinortho,
    "OrthoFinder, two species": orthofinder_pair,
    "OrthoFinder, one species": orthofinder_species,
    "OMA": by_row("oma", "Alpha-Beta.txt", two_species, "# Format: Protein 1<tab>Protein 2",
                  "{k};{k};{c.a};{c.b};1:1;7"),
    "BioMart": biomart_of("Gene stable ID", "{} gene stable ID", "{} homology type",
                          "%id. target {} gene identical to query gene"),
    "BioMart through R": biomart_of("Gene.name", "{}.gene.name", "{}.homology.type",
                                    "X.id..target.{}.gene.identical.to.query.gene"),
    "BioMart of old": biomart_of("Ensembl Gene ID", "{} Ensembl Gene ID", "Homology Type", "% Identity"),
    "biomaRt": biomart_of("ensembl_gene_id", "{}_homolog_ensembl_gene", "{}_homolog_orthology_type",
                          "{}_homolog_perc_id"),
    "getLDS": by_row("biomart", "lds.tsv", two_species, "Gene.stable.ID;Gene.stable.ID.1", "{c.a};{c.b}"),
    "Compara": by_row("compara", "homologies.tsv", all_with_all,
                      "gene_stable_id;species;identity;homology_type;homology_gene_stable_id;homology_species",
                      "{c.a};{c.s};{c.score};ortholog_one2one;{c.b};{c.t}", scored=True),
    "NCBI": by_row("ncbi-orthologs", "gene_orthologs", one_with_all,
                   "#tax_id;GeneID;relationship;Other_tax_id;Other_GeneID", "{c.s};{c.a};Ortholog;{c.t};{c.b}"),
    "Alliance": by_row("alliance", "ALLIANCE.tsv", all_with_all,
                       "Gene1ID;Gene1SpeciesName;Gene2ID;Gene2SpeciesName;AlgorithmsMatch",
                       "{c.a};{c.s};{c.b};{c.t};{c.score}", scored=True),
    "HCOP": by_row("hcop", "hcop.txt", one_with_all,
                   "ortholog_species;human_ensembl_gene;ortholog_species_ensembl_gene;support", "{c.t};{c.a};{c.b};-"),
    "MGI": mgi,
    "MGI phenotypes": by_row("mgi", "HMD.rpt", two_species, "", "{c.a};{k};{c.b};MGI:{k};MP:1, MP:2;"),
    "PANTHER": by_row("panther", "AllOrthologs", all_with_all, "",
                      "{S}|Gene={c.a}|UniProtKB=P1;{T}|Gene={c.b}|UniProtKB=P1;LDO;Root;PTHR1",
                      name=with_prefix("{S}|Gene={gene}|UniProtKB=P1")),
    "OrthoMCL": by_row("orthomcl", "orthologs.txt", all_with_all, "", "{c.s}|{c.a};{c.t}|{c.b};{c.score}",
                       name=with_prefix("{s}|{gene}"), scored=True),
    "InParanoid": inparanoid_table,
    "InParanoid SQL": inparanoid_sql,
    "SonicParanoid": sonicparanoid,
    "eggNOG-mapper": eggnog,
    "eggNOG-mapper of old": old_eggnog,
    "Broccoli": by_row("broccoli", "orthologous_pairs.txt", all_with_all, "", "{c.a};{c.b}", with_species=False),
    "Possvm": by_row("possvm", "g.pairs_orthologs.csv", all_with_all, "in_gene;out_gene;branch_support;ev_type;sos",
                     "{c.s}_{c.a};{c.t}_{c.b};{c.score};S;0.0", name=with_prefix("{s}_{gene}"), scored=True),
    "TOGA": by_row("toga", "beta.orthology_classification.tsv", two_species,
                   "t_gene;t_transcript;q_gene;q_transcript;orthology_class\nal0;t0;None;None;one2zero",
                   "{c.a};t{k};{c.b};t{k}.1;many2many"),
    "REvolutionH-tl": by_row("revolutionhtl", "tl.orthologs.tsv", all_with_all,
                             "a;b;species_a;species_b;OG;Normalized_bit_score", "{c.a};{c.b};{c.s};{c.t};0;{c.score}",
                             scored=True),
    "MCScanX": by_row("mcscanx", "x.collinearity", two_species, "## Alignment 0: score=9.0 e_value=0 N=3 a1&b1 plus",
                      "  0-{k:3}:;{c.a};{c.b};  1e-9", with_species=False),
    "JCVI anchors": by_row("jcvi", "Alpha.Beta.lifted.anchors", two_species, "###", "{c.a};{c.b};{c.score}L",
                           scored=True),
    "JCVI blocks": by_row("jcvi", "Alpha.Beta.i2.blocks", two_species, "al0;.;.", "{c.a};.;{c.b}"),
    "any species": species_columns_of(SPECIES[:3]),
    "known species": species_columns_of(["human_symbol", "mouse_symbol", "Rat gene ID"]),
    "BioMart without a header": by_row("homologies", "mart.tsv", two_species, "", "{c.a};81.5;{c.b};ortholog_one2one",
                                       with_species=False),
    "numbered": by_row("homologies", "numbered.txt", two_species, "", "ortholog_{k} {c.a} {c.b}", with_species=False),
    "lists": lists_in_cells,
}
# fmt: on

FILES = {sample.file: sample.text for sample in (write(random.Random(0)) for write in WRITERS.values())}
