"""The written texts and the formats of NLP, counted with the standard library alone."""

import csv
import html
import json
import re
import zipfile
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

from benchmarks.wild.expected import Expected


def file(folder: Path, pattern: str = "*") -> Path:
    return next(folder.glob(pattern)) if folder.is_dir() else folder


def text(folder: Path, pattern: str = "*") -> str:
    data = file(folder, pattern).read_bytes()
    try:
        return data.decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeError:
        return data.decode("cp1252", "replace").replace("\r\n", "\n")


def elements(folder: Path, name: str) -> list[ElementTree.Element]:
    return ElementTree.parse(file(folder)).findall(f".//{{*}}{name}")


def blocks(folder: Path, skip: str = "#[^\t]*$|#\t.*\\[|-DOCSTART-") -> list[list[list[str]]]:
    found = (
        [
            line.split("\t") if "\t" in line else line.split()
            for line in block.split("\n")
            if line.strip() and not re.match(skip, line)
        ]
        for block in re.split(r"\n\s*\n", text(folder))
    )
    return [block for block in found if block]


def columns(word: int, spans: dict[str, int], folder: Path, header: bool = False) -> Expected:
    sentences = blocks(folder)
    rows = [row for rows in sentences for row in rows][header:]
    starts = {
        name: sum(len(re.findall(r"\b[BSU]-", row[at])) for row in rows)
        for name, at in spans.items()
    }
    return Expected([row[word].strip() for row in rows], annotations=starts)


def conllu(folder: Path, frame: int | None = None) -> Expected:
    sentences = blocks(folder, "#")
    rows = [row for rows in sentences for row in rows if row[0].isdigit()]
    found = Expected([row[1] for row in rows], sentences=len(sentences))
    found.edges["dep"] = sum(row[6] not in ("0", "_") for row in rows)
    if frame:
        found.annotations["frame"] = sum(row[frame] not in ("_", "") for row in rows)
        roles = [cell for row in rows for cell in row[frame + 1 :] if cell not in ("_", "")]
        own = sum(row[frame] != "_" and "V" in row[frame + 1 :] for row in rows)
        found.edges["srl"] = sum(len(cell.split("|")) for cell in roles) - own
    return found


def shared_task(word: int, frame: int, folder: Path) -> Expected:
    rows = [row for rows in blocks(folder, "#") for row in rows]
    roles = sum(cell not in ("_", "") for row in rows for cell in row[frame + 1 :])
    return Expected(
        [row[word] for row in rows],
        annotations={"frame": sum(row[frame] != "_" for row in rows)},
        edges={"dep": sum(row[8] != "0" for row in rows), "srl": roles},
    )


def coreference(word: int | None, folder: Path) -> Expected:
    rows = [row for rows in blocks(folder, "#") for row in rows]
    words = ["_" if word is None else row[word] for row in rows]
    return Expected(words, annotations={"entity": sum(row[-1].count("(") for row in rows)})


def vertical(folder: Path) -> Expected:
    lines = [line.strip() for line in text(folder).split("\n")]
    tokens = [line for line in lines if line and not re.fullmatch(r"<[^\t]*>", line)]
    return Expected([html.unescape(line.split("\t")[0].strip()) for line in tokens])


def negra(folder: Path) -> Expected:
    sentences = re.findall(r"(?ms)^#BOS[^\n]*\n(.*?)^#EOS", text(folder))
    lines = [
        line for sentence in sentences for line in sentence.strip().split("\n") if line[:2] != "%%"
    ]
    nodes = [line for line in lines if re.match(r"#\d{3}", line)]
    words = [line.split()[0] for line in lines if line not in nodes]
    return Expected(words, sentences=len(sentences), annotations={"cat": len(nodes)})


def brackets(folder: Path) -> Expected:
    trees = "\n".join(
        line for line in text(folder).split("\n") if not line.lstrip().startswith("<")
    )
    leaves = re.findall(r"\(([^()\s]+) ([^()\s]+)\)", trees)
    words = [
        word.replace("-LRB-", "(").replace("-RRB-", ")").replace("\\/", "/")
        for tag, word in leaves
        if tag != "-NONE-"
    ]
    return Expected(words, documents=max(1, text(folder).count("<DOC ")))


def discontinuous(folder: Path) -> Expected:
    trees = [re.findall(r"(\d+)=([^()\s]+)", line) for line in text(folder).strip().split("\n")]
    words = [word for tree in trees for _, word in sorted(tree, key=lambda leaf: int(leaf[0]))]
    return Expected(words, sentences=len(trees))


def historical(folder: Path) -> Expected:
    leaves = re.findall(r"\(([^()\s]+)\s+([^()\s]+)\)", text(folder))
    words = [
        x
        for tag, x in leaves
        if tag not in ("ID", "CODE", "LB") and x[0] != "*" and not re.fullmatch(r"0(-\d+)?", x)
    ]
    ids = sum(tag == "ID" for tag, _ in leaves)
    return Expected(
        tokens=len(words), annotations={"sent_id": ids, "lemma": sum("-" in x[1:-1] for x in words)}
    )


def tiger(folder: Path) -> Expected:
    frames = [x for sem in elements(folder, "sem") for x in sem.findall("{*}frames/{*}frame")]
    return Expected(
        [word.get("word") for word in elements(folder, "t")],
        annotations={"cat": len(elements(folder, "nt")), "frame": len(frames)},
        edges={
            ">": len(elements(folder, "edge")),
            "srl": sum(len(x.findall("{*}fe")) for x in frames),
        },
    )


def ancient(name: str, head: str, folder: Path) -> Expected:
    nodes = elements(folder, name)
    words = [x.get("form") for x in nodes if x.get("form") and not x.get("artificial")]
    edges = {
        "dep": sum(x.get(head) not in (None, "", "0") for x in nodes),
        "slash": len(elements(folder, "slash")),
    }
    return Expected(words, sentences=len(elements(folder, "sentence")), edges=edges)


def tcf(folder: Path) -> Expected:
    governed = [x for x in elements(folder, "dependency") if x.get("govIDs")]
    return Expected(
        [token.text.strip() for token in elements(folder, "tokens/{*}token")],
        annotations={
            "lemma": len(elements(folder, "lemma")),
            "entity": len(elements(folder, "namedEntities/{*}entity")),
        },
        edges={
            "dep": sum(
                len(x.get("govIDs").split()) * len(x.get("depIDs").split()) for x in governed
            )
        },
    )


def folia(folder: Path) -> Expected:
    return Expected(
        [word.findtext("{*}t") for word in elements(folder, "w")],
        annotations={name: len(elements(folder, name)) for name in ("lemma", "entity", "chunk")},
        edges={
            "dep": sum(
                x[0][0].get("id") != x[1][0].get("id") for x in elements(folder, "dependency")
            )
        },
    )


def webanno(folder: Path) -> Expected:
    content = text(folder)
    rows = [line.split("\t") for line in content.split("\n") if re.match(r"\d+-\d+\t", line)]
    found, at = Expected([row[2] for row in rows]), 3
    for sort, name, features in re.findall(r"#T_(..)=\S*\.(\w+)\|(.*)", content):
        width = len(features.split("|"))
        cells = [
            (row[0], cell) for row in rows for cell in row[at + width - 1].split("|") if cell != "_"
        ]
        if sort == "SP":
            spans = {
                re.sub(r".*\[", "", cell) if "[" in cell else (address,) for address, cell in cells
            }
            found.annotations[{"POS": "pos", "Lemma": "lemma"}.get(name, name)] = len(spans)
        elif sort == "CH":
            links = {cell.partition("->")[2] for _, cell in cells}
            found.edges["coref"] = len(links) - len({link.partition("-")[0] for link in links})
        else:
            found.edges["dep"] = sum(address != cell for address, cell in cells)
        at += width
    return found


def xmi(folder: Path) -> Expected:
    root = ElementTree.parse(file(folder)).getroot()
    content = root.find("{*}Sofa").get("sofaString")
    tokens = sorted((int(x.get("begin")), int(x.get("end"))) for x in root.findall("{*}Token"))
    return Expected(
        [content[start:end] for start, end in tokens],
        sentences=len(root.findall("{*}Sentence")),
        annotations={
            "pos": sum("PosValue" in x.attrib for x in root),
            "lemma": len(root.findall("{*}Lemma")),
        },
        edges={
            "dep": sum(x.get("Governor") != x.get("Dependent") for x in root),
            "srl": len(root.findall("{*}SemArgLink")),
        },
    )


def brat(folder: Path) -> Expected:
    lines = text(folder, "*.ann").split("\n")
    events = [line.split() for line in lines if line.startswith("E")]
    found = Expected(letters=text(folder, "*.txt"), documents=1)
    found.annotations = {
        "entity": sum(line.startswith("T") for line in lines),
        "event": len(events),
    }
    found.edges["srl"] = sum(len(event) - 2 for event in events)
    for kind in (line.split()[1] for line in lines if line.startswith("R")):
        found.edges[kind] = found.edges.get(kind, 0) + 1
    return found


def tagged(mark: str, folder: Path) -> Expected:
    items = [item for item in text(folder).split() if mark in item]
    return Expected([item.split(mark)[0] for item in items], annotations={"pos": len(items)})


def lines_of_json(folder: Path) -> Expected:
    records = [json.loads(line) for line in text(folder).split("\n") if line]
    records = [record for record in records if "text" in record]
    labels = {"label": sum(len(record.get("label", ())) for record in records)}
    return Expected(
        letters="".join(x["text"] for x in records), documents=len(records), annotations=labels
    )


def spacy(folder: Path) -> Expected:
    starts = len(re.findall(r'"ner": ?"[BU]-', text(folder)))
    words = [json.loads(word) for word in re.findall(r'"orth": ?(".*?"),', text(folder))]
    return Expected(words, annotations={"ner": starts})


def rows(delimiter: str, column: int, header: bool, folder: Path) -> Expected:
    quoting = csv.QUOTE_NONE if delimiter == "\t" else csv.QUOTE_MINIMAL
    found = list(csv.reader(text(folder).splitlines(), delimiter=delimiter, quoting=quoting))[
        header:
    ]
    return Expected(letters="".join(row[column] for row in found if row))


def packed(folder: Path, name: str) -> ElementTree.Element:
    with zipfile.ZipFile(file(folder)) as archive:
        return ElementTree.fromstring(archive.read(name or archive.namelist()[0]))


def sheet(folder: Path) -> Expected:
    strings = ["".join(x.itertext()) for x in packed(folder, "xl/sharedStrings.xml")]
    cells = packed(folder, "xl/worksheets/sheet1.xml").findall(".//{*}c[@t='s']")
    return Expected([strings[int(x.findtext("{*}v"))] for x in cells if x.get("r")[0] == "A"][1:])


def word_document(folder: Path) -> Expected:
    runs = packed(folder, "word/document.xml").findall(".//{*}t")
    return Expected(letters="".join(run.text or "" for run in runs))


def graphml(folder: Path) -> Expected:
    root = packed(folder, "")
    keys = {key.get("id"): key.get("attr.name") for key in root.findall("{*}key")}
    names = [
        keys[data.get("key")].rpartition("::")[2] for data in root.findall(".//{*}node/{*}data")
    ]
    order = root.findall(".//{*}edge[@label='Ordering/annis/']")
    counts = {name: names.count(name) for name in ("lemma", "pos", "norm", "diplomatic", "line")}
    return Expected(tokens=len(order) + names.count("doc"), annotations=counts)


def named(title: str, folder: Path) -> Expected:
    return Expected(refused=title)


def each(count, *folders: str) -> dict:
    return dict.fromkeys(folders, count)


COUNTS = {
    **each(
        partial(columns, 0, {"col2": 1}),
        "c2002",
        "wnut",
        "wnut2",
        "docconll",
        "littsv",
        "flws",
        "flbioes",
    ),
    **each(partial(columns, 0, {}), "c2003", "sp2003", "sptok", "tt2", "flfashion", "bracketing"),
    "c2000": partial(columns, 0, {"col3": 2}),
    **each(partial(columns, 1, {"col3": 2, "col4": 3}), "germeval", "flgerm"),
    **each(partial(columns, 1, {}), "flconllup", "sdp"),
    "atable": partial(columns, 0, {}, header=True),
    **each(conllu, "u1", "udocs", "uempty", "corefud"),
    "upen": partial(conllu, frame=10),
    "c2008": partial(shared_task, 5, 10),
    "c2009": partial(shared_task, 1, 13),
    **each(partial(coreference, 3), "c2012", "semeval", "litconll", "onto", "onto2"),
    "scorer": partial(coreference, None),
    **each(vertical, "vrt", "wacky", "brownvrt", "sketch", "tt1", "tt3", "tt4"),
    **each(negra, "negra1", "negra4", "negrat", "tueba", "alpexp"),
    **each(brackets, "ptb1", "ptb2", "aptb", "sst", "giga"),
    "dbr": discontinuous,
    "ice": historical,
    **each(tiger, "tiger1", "salsa2"),
    "agdt": partial(ancient, "word", "head"),
    "proiel": partial(ancient, "token", "head-id"),
    "tcf": tcf,
    "o_spacy": folia,
    **each(webanno, "wa1", "wa2", "wa3", "wa4"),
    "xmi": xmi,
    **each(brat, "brat", "brat2", "bratd"),
    "ptbpos": partial(tagged, "/"),
    "spiob": partial(tagged, "|"),
    **each(lines_of_json, "prodigy", "docjsonl"),
    "spjson": spacy,
    "doccsv": partial(rows, ",", 0, True),
    **each(partial(rows, "\t", 1, False), "quora", "lcc", "gumrsd"),
    "zh": lambda folder: Expected(letters=text(folder).replace("\x14", "")),
    **each(sheet, "xlsx", "o_sheet"),
    "o_gloss": word_document,
    "segmented_graphml": graphml,
    "ancora": partial(named, "AnCora"),
    "bioc": partial(named, "BioC"),
    "ccg": partial(named, "CCGbank"),
    "gate": partial(named, "GATE"),
    "gumdis": partial(named, "RST"),
    "lif": partial(named, "LAPPS"),
    "naf": partial(named, "NAF"),
    "nif": partial(named, "NIF"),
    "puban": partial(named, "PubAnnotation"),
}
