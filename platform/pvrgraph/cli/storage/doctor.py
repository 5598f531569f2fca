"""`pvr doctor`: what is wrong with the server or the store, and the remedy."""

from __future__ import annotations

import typer

from ..output import Csv, Json, check_one_format, print_rows, say

app = typer.Typer()


@app.command(rich_help_panel="Care of the store")
def doctor(as_json: Json = False, as_csv: Csv = False) -> None:
    """Check Java, jars, ports, login, schema, indexes, leftovers and disk, and name the remedy for what is wrong.

    It changes nothing and starts nothing. With NEO4J_URI, it checks that server. It exits with 1 if there is a problem.

    Example: pvr doctor --json
    """
    from ...store.admin.diagnosis import diagnose

    check_one_format(as_json, as_csv)
    rows = diagnose()
    print_rows(rows, as_json, as_csv)
    if problems := [row["check"] for row in rows if row["status"] == "problem"]:
        say(f"Problems with: {', '.join(problems)}.", style="red")
        raise typer.Exit(1)
