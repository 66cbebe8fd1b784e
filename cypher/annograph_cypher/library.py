"""The `.cypher` files: `queries/` holds what the commands run, `saved/` what users run by name."""

import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import takewhile


@cache
def query(name: str) -> str:
    """The text of `queries/<name>.cypher`; `name` is `folder/stem`."""
    return (
        files("annograph_cypher").joinpath("queries", f"{name}.cypher").read_text(encoding="utf-8")
    )


@dataclass(frozen=True)
class SavedQuery:
    name: str
    text: str

    @property
    def description(self) -> str:
        """The comment on top."""
        comment = takewhile(lambda line: line.startswith("//"), self.text.splitlines())
        return " ".join(line.removeprefix("//").strip() for line in comment)

    @property
    def parameters(self) -> list[str]:
        return list(dict.fromkeys(re.findall(r"\$(\w+)", self.text)))

    @property
    def defaults(self) -> dict[str, str]:
        """What the comment gives as `$name (default: value)`; the value may be empty."""
        return dict(re.findall(r"\$(\w+) \(default: ?([^)]*)\)", self.description))


@cache
def saved_queries() -> dict[str, SavedQuery]:
    found = {
        file.name.removesuffix(".cypher"): file
        for file in files("annograph_cypher").joinpath("saved").iterdir()
        if file.name.endswith(".cypher")
    }
    return {name: SavedQuery(name, found[name].read_text("utf-8")) for name in sorted(found)}
