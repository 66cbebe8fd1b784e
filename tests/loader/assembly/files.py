"""Small files in several formats over one text, and ways to look at what they become."""

from annograph_loader.assembly.inputs import Options
from annograph_loader.assembly.loading import documents_from
from annograph_loader.document.model import Terminal

STORY = (
    "Der Minister hat Recht . | Die Stadt baut am Hafen eine neue Schule für alle Kinder . | "
    "Die Eltern warten schon seit vielen Jahren auf eine Antwort der Verwaltung ."
)
OTHER = "Ein Hund bellt laut im Garten . | Niemand öffnet ihm heute das schwere Tor ."


def sentences(text):
    return [sentence.split() for sentence in text.split("|")]


def words(text):
    return text.replace("|", " ").split()


def conllu(text, newdoc=None, tag="X"):
    lines = [f"# newdoc id = {newdoc}"] if newdoc else []
    for sentence in sentences(text):
        for number, word in enumerate(sentence, 1):
            relation = "0\troot" if number == 1 else "1\tdep"
            lines.append(f"{number}\t{word}\t{word.lower()}\t{tag}\t_\t_\t{relation}\t_\t_")
        lines.append("")
    return "\n".join([*lines, ""])


def table(text, column="tag"):
    """Each word's tag is the word in capitals, so that a tag on another word shows."""
    rows = ("".join(f"{word}\t{word.upper()}\n" for word in each) for each in sentences(text))
    return f"FORM\t{column}\n" + "\n".join(rows)


def brackets(text):
    trees = (" ".join(f"(T {word})" for word in each) for each in sentences(text))
    return "".join(f"(S {tree})\n" for tree in trees)


def rs3(text):
    segments = (
        f'<segment id="{number}">{segment}</segment>'
        for number, segment in enumerate(text.split("|"), 1)
    )
    return f"<rst><header><relations/></header><body>{''.join(segments)}</body></rst>"


def save(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def read(*paths, format=None, **options):
    """The documents, and all that the user was told."""
    said = []
    found = documents_from(paths, format, Options(warn=said.append, note=said.append, **options))
    return list(found), "\n".join(said)


def tokens(document):
    return [terminal.tok for terminal in document.terminals]


def covered(document, node):
    if isinstance(node, Terminal):
        return node.tok
    if node.start is not None:
        return document.texts[0].content[node.start : node.end]
    return " ".join(document.terminals[index].tok for index in node.covered())
