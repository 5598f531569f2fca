"""Write the reference part of `docs/queries.md` from the templates' headers: `python scripts/template_reference.py`."""

import json
from pathlib import Path

from pvrgraph.store.query.templates import Template, all_templates

PAGE = Path(__file__).parent.parent / "docs" / "queries.md"
MARK = "<!-- scripts/template_reference.py writes the rest of this page from the templates' headers. -->\n"


def section(template: Template) -> str:
    lines = [f"### `{template.name}`", "", template.purpose, "", "| | Name | Meaning |", "|---|---|---|"]
    for p in template.parameters.values():
        default = "" if p.required else ", optional" if p.default is None else f", default `{json.dumps(p.default)}`"
        lines.append(f"| parameter | `{p.name}` | {p.description} ({p.type}{default}) |")
    lines += [f"| column | `{name}` | {meaning} |" for name, meaning in template.columns.items()]
    return "\n".join([*lines, "", f"Example: `{template.example}`", ""])


def page() -> str:
    introduction = PAGE.read_text(encoding="utf-8").split(MARK)[0]
    return "\n".join([introduction + MARK, *map(section, all_templates())])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
