"""Whatever is done to a file, its reader gives sound documents or an InputError."""

import random

import pytest

from annograph_base.errors import InputError

SAMPLES = {
    "conllu": "gum/dep/GUM_whow_joke.conllu",
    "table": "germeval/NER-de-dev.tsv",
    "tiger": "pcc/syntax/maz-00001.xml",
    "negra": "negra/syntax.export",
    "ptb": "gum/const/GUM_whow_joke.ptb",
    "conll2012": "pcc/coreference-conll/maz-00001.conll",
    "vertical": "gum/xml/GUM_whow_joke.xml",
}
SCRAPS = [*'\t\n ()<>"#|=-._,0²', "", "\n\n", "\t\t", "1-2", "500", "</s>", "<s>", "%%", "9" * 5000]


def damaged(text, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(text) + 1)
        text = text[:start] + chance.choice(SCRAPS) + text[start + chance.choice([0, 1, 9, 300]) :]
    return text


@pytest.mark.parametrize("format", SAMPLES)
def test_damaged_files(files, data, format):
    text = (data / SAMPLES[format]).read_text(encoding="latin-1")
    if format == "tiger":
        text = "</s>".join(text.split("</s>")[:2]) + "</s></body></corpus>"
    start = {"conllu": text.find("# sent_id"), "vertical": text.find("\n")}.get(format, 0)
    chance, read = random.Random(format), 0
    for _ in range(60):
        content = damaged(text[start : start + 2500], chance)
        files.format_of(content)
        try:
            documents = files.read(content, format, skip_broken=True)
        except InputError:
            continue
        for document in documents:
            read += 1
            content = document.texts[0].content
            assert all(t.tok and content[t.start : t.end] == t.tok for t in document.terminals)
            assert all(
                0 <= n.left <= n.right < len(document.terminals) for n in document.nonterminals
            )
        for writer in ("conllu", "tsv", "tiger", "negra", "ptb"):
            files.write(documents, writer)
    assert read
