"""Real files, from disk into Neo4j and out again."""

import pvrgraph


def test_five_proteomes(store, corpus):
    m = pvrgraph.read_map(corpus / "proteinortho" / "five-proteomes.proteinortho-graph")
    store.put(m)
    (row,) = store.cypher(
        "MATCH (d:Dataset)-[:ROOT]->()-[:CHILD]->(family) "
        "RETURN d.elements AS genes, count(*) AS families, "
        "count(CASE WHEN EXISTS { (family)-[:CHILD*0..]->(:Prime) } THEN 1 END) AS with_prime"
    )
    assert row == {"genes": 38_007, "families": 8_480, "with_prime": 101}
    assert store.verify() == [{"dataset": "five-proteomes", "ok": True, "problems": []}]


def test_a_prime_over_the_width_budget_answers(store, corpus):
    m = pvrgraph.read_map(corpus / "pace" / "exact_196.gr")
    store.put(m)
    widest = max(pvrgraph.decompose(m).primes(), key=lambda prime: prime.width)
    assert store.query("prime_modules", dataset="exact_196")[0]["width"] == widest.width > 500
    x, y, _ = next(widest.quotient.pairs(skip="non-edge"))
    for pair in ((x, y), (x, widest.elements[-1]), (x, m.elements[-1])):
        for template in ("median_label", "median_by_definition"):
            assert store.query(template, dataset="exact_196", x=pair[0], y=pair[1])[0]["label"] == m.label(*pair)
    assert len(store.query("pvr_root_path", dataset="exact_196", x=x)) == len(pvrgraph.pvr_graph(m).root_path(x))
    assert store.verify()[0]["ok"]
