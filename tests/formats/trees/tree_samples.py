"""One family in each format: the cat's two genes are paralogs, and both are orthologs of the dog's."""

import json

CALLS = {"cat_1 cat_2": "paralog", "cat_1 dog_1": "ortholog", "cat_2 dog_1": "ortholog"}
SPECIES = {"cat_1": "cat", "cat_2": "cat", "dog_1": "dog"}


def clade(*inside, name=None):
    return "<clade>" + (f"<name>{name}</name>" if name else "") + "".join(inside) + "</clade>\n"


def events(**counts):
    return "<events>" + "".join(f"<{kind}>{count}</{kind}>" for kind, count in counts.items()) + "</events>"


def gene(name):
    return clade(f"<taxonomy><id>7</id><scientific_name>{name[:3]}</scientific_name></taxonomy>", name=name)


def phyloxml(*trees):
    return "<phyloxml>\n" + "".join(f'<phylogeny rooted="true">{tree}</phylogeny>\n' for tree in trees) + "</phyloxml>"


def happened(*kinds, at="x"):
    return "<eventsRec>" + "".join(f'<{kind} speciesLocation="{at}"/>' for kind in kinds) + "</eventsRec>"


def reconciled_gene(name, *before):
    return clade(happened(*before, "leaf", at=name[:3]), name=name)


def recphyloxml(tree):
    species = f"<spTree><phylogeny>{clade(clade(name='cat'), clade(name='dog'))}</phylogeny></spTree>\n"
    return f"<recPhylo>\n{species}<recGeneTree><phylogeny>{tree}</phylogeny></recGeneTree></recPhylo>\n"


def json_node(event, *children):
    return {"events": {"type": event}, "branch_length": 0.1, "children": list(children)}


def json_gene(name):
    protein = {"id": [{"accession": f"p_{name}"}]}
    return {"id": {"accession": name}, "sequence": protein, "taxonomy": {"id": 7, "scientific_name": name[:3]}}


def json_tree(event="duplication", id="GT1"):
    cats = json_node(event, json_gene("cat_1"), json_gene("cat_2"))
    return {"type": "gene tree", "id": id, "tree": json_node("speciation", cats, json_gene("dog_1"))}


def ale(*trees, species="((cat:1,dog:1)3:1,eel:1)4;"):
    start = f"#ALEml_undated using ALE v1.0\n\nS:\t{species}\n\n>logl: -3.5\n{len(trees)} reconciled G-s:\n\n"
    return start + "\n".join(trees) + "\n# of\t Duplications\nS_terminal_branch\tcat(0)\t1\n"


SEQ_LINES = "".join(f"SEQ {name[:3]} {name} X 10 90 -1 G{name} NULL\n" for name in SPECIES)
EMF_TREE = "((cat_1:1[&&NHX:T=7],cat_2:1[&&NHX:T=7]):1[&&NHX:D=Y],dog_1:1[&&NHX:T=8]):0[&&NHX:D=N];"

_CATS = clade(events(duplications=1), gene("cat_1"), gene("cat_2"))
_RECONCILED_CATS = clade(happened("duplication"), reconciled_gene("cat_1"), reconciled_gene("cat_2"))

FILES = {
    "family.phyloxml": phyloxml(clade(events(speciations=1), _CATS, gene("dog_1"))),
    "family.recphyloxml": recphyloxml(clade(happened("speciation"), _RECONCILED_CATS, reconciled_gene("dog_1"))),
    "family.json": json.dumps(json_tree(), indent=1),
    "family.emf": f"{SEQ_LINES}DATA\n{EMF_TREE}\n//\n\n",
    "family.uml_rec": ale("((cat_1:1,cat_2:1).D@cat:1,dog_1:1).3:0;"),
    "family.nex": "#nexus\nbegin taxa;\n dimensions ntax=3;\nend;\nBEGIN TREES;\n translate\n 1 cat_1, [one]\n"
    " 2 'cat_2',\n 3 dog_1\n ;\n tree 'the tree' = [&R] ((1[&S=cat],2[&S=cat])[&D=Y],\n3[&S=dog])[&D=N];\nend;\n",
}
