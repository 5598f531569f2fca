"""`pvr demo`."""

from __future__ import annotations

from itertools import chain

import typer

from ..output import progress_bar, say
from ..queries.answers import print_answer
from ..store_access import open_store

app = typer.Typer()

_QUESTIONS: tuple[tuple[str, str, str, dict[str, str]], ...] = (
    ("The label of a pair is that of its median", "median paper-5 c e", "median_label", {"x": "c", "y": "e"}),
    ("Prime modules are where a map is not tree-like", "primes les-miserables", "prime_modules", {}),
    ("A root path leads from the whole map to one element", "path paper-5 e", "root_path", {"x": "e"}),
)


@app.command(rich_help_panel="Start here")
def demo() -> None:
    """Load the examples, run the three main queries, and say where to look next.

    Example: pvr demo
    """
    from ... import examples

    with open_store(write=True) as store:
        with progress_bar("datasets") as progress:
            loading = store.load(chain(examples.named_examples(), examples.atlas()))
            outcomes = list(progress.track(loading, description="Loading the examples"))
        taken = {outcome.name for outcome in outcomes if outcome.error}
        say(
            f"The store has {len(outcomes) - len(taken):,} examples: the paper's maps, three networks, the graph atlas."
        )
        if taken:
            say(f"Your own maps keep these names: {', '.join(sorted(taken)[:5])}.", style="yellow")
        for title, command, template, elements in _QUESTIONS:
            if (dataset := command.split()[1]) not in taken:
                say(f"\n{title}.", style="bold")
                say(f"$ pvr {command}", style="cyan")
                print_answer(template, store.query(template, dataset=dataset, **elements), False, False)
        say("\nWhere to look next", style="bold")
        say("  pvr web                          browse and search the store in a browser")
        say("  pvr load FILE                    store a file of your own; `pvr formats` lists what is read")
        say("  pvr show les-miserables          the tree, in the terminal")
        say("  pvr draw paper-5 -o paper.html   a picture: click two leaves to see their median")
        say("  pvr query                        all ready-made questions")
        if store.address.managed:
            say(f"  {store.address.browser_url}   Neo4j Browser; `pvr server env` prints the login")
            say("  pvr server stop                  when you are done")
        say("\nTo see it all in a browser: pvr web", style="bold")
