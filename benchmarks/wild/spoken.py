"""Speech, glossed texts, editions and relANNIS, counted with none of the product's code."""

import csv
import json
import re
import zipfile
from collections import Counter
from functools import partial
from xml.etree import ElementTree

from annograph_loader.assembly.loading import documents_from
from benchmarks.wild.expected import Expected


def _text(folder):
    data = next(folder.iterdir()).read_bytes()
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16").replace("\r\n", "\n")
    return data.decode("utf-8-sig", "replace").replace("\r\n", "\n")


def _root(folder):
    root = ElementTree.parse(next(folder.iterdir())).getroot()
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


class Said(Expected):
    """Where tokens and their order are ours: each letter that was said, once."""

    def __init__(self, texts, aside="(?!)", **counts):
        super().__init__(**counts)
        self._letters = Counter(filter(str.isalpha, "".join(re.sub(aside, "", t) for t in texts)))

    def differences(self, path):
        tokens = (t.tok for part in documents_from([path]) for t in part.terminals)
        found = Counter(filter(str.isalpha, "".join(tokens)))
        lost, added = self._letters - found, found - self._letters
        wrong = [f"letters: lost {dict(lost)}, added {dict(added)}"] if lost or added else []
        return wrong + super().differences(path)


GAT = r"<<[^<>]*>|°[ht]+"
HIAT = r"\(\(.*?\)\)"


def _tiers(folder):
    """The labels of each tier, by its name."""
    suffix = next(folder.iterdir()).suffix.lower()
    if suffix == ".textgrid":
        parts = re.split(r'"(?:Interval|Text)Tier"', _text(folder))[1:]
        quoted = (re.findall(r'"((?:[^"]|"")*)"', part) for part in parts)
        tiers = {name: labels for name, *labels in quoted}
    elif suffix == ".eaf":
        found = _root(folder).iter("TIER")
        tiers = {t.get("TIER_ID"): [v.text for v in t.iter("ANNOTATION_VALUE")] for t in found}
    else:
        tiers = {}
        for tier in _root(folder).iter("tier"):
            name = f"{tier.get('category')}/{tier.get('type')}"
            tiers.setdefault(name, []).extend(event.text for event in tier)
    return {name: [v for v in labels if v and v.strip()] for name, labels in tiers.items()}


def speech(spoken, aside="(?!)", **annotating):
    """`spoken` are the tiers with the text, and `annotating` those of some annotations."""

    def count(folder):
        tiers = _tiers(folder)
        counts = {name: len(tiers[tier]) for name, tier in annotating.items()}
        return Said([label for name in spoken for label in tiers[name]], aside, annotations=counts)

    return count


def toolbox(text, morphemes):
    def count(folder):
        content = _text(folder) if folder.name != "t_pemsb" else _western(folder)
        fields = [field.split() for field in re.split(r"(?m)^\\", content)]
        cells = [c for marker, *line in filter(None, fields) if marker == morphemes for c in line]
        lines = [" ".join(line) for marker, *line in filter(None, fields) if marker == text]
        units = {morphemes: sum(cell not in "-=~" for cell in cells)} if morphemes else {}
        return Said(lines, annotations=units)

    return count


def _western(folder):
    return next(folder.iterdir()).read_text("cp1252")


def chat(folder):
    lines = _text(folder).replace("\n\t", " ").split("\n")
    main = [line.partition(":")[2] for line in lines if line.startswith("*")]
    heads = [
        item.split("|")[1] for line in lines if line[:4] == "%gra" for item in line.split()[1:]
    ]
    edges = {"dep": sum(head != "0" for head in heads)}
    aside = r"\[.*?\]|xxx"
    return Said(main, aside, sentences=len(main), edges=edges, annotations={"deprel": len(heads)})


def transcriber(folder):
    return Said(
        ["".join(turn.itertext()) for turn in _root(folder).iter("Turn")], r"\{.*?\}|\[.*?\]"
    )


def tagged(*names):
    def count(folder):
        text = _root(folder).find("text") or _root(folder).find("stext")
        tokens = [e for e in text.iter() if e.tag in names and not len(e.findall("w"))]
        return Expected(words=[e.get("word") or "".join(e.itertext()).strip() for e in tokens])

    return count


def edition(folder):
    unread = ("gap", "incident", "vocal", "kinesic", "listEvent")

    def texts(element):
        yield element.text or ""
        for child in element:
            yield from () if child.tag in unread else texts(child)
            yield child.tail or ""

    text = _root(folder).find(".//text")
    return Said(texts(text), edges={"note": len(text.findall(".//note"))})


def flex(folder):
    root = _root(folder)
    items = [item for word in root.iter("word") for item in word.findall("item")]
    words = [item.text.strip() for item in items if item.get("type") in ("txt", "punct")]
    glossed = sum(any(i.get("type") == "gls" and i.text for i in m) for m in root.iter("morph"))
    return Expected(words=words, documents=len(root), annotations={"gloss": glossed})


def cldf(folder):
    rows = list(csv.DictReader(_text(folder).splitlines()))
    glosses = sum(len(re.split(r"-|\\t", row["Gloss"])) for row in rows)
    letters = "".join(row["Primary_Text"] for row in rows)
    return Expected(letters=letters, sentences=len(rows), annotations={"gloss": glosses})


def pangloss(folder):
    root = _root(folder)
    letters = "".join(form.text or "" for form in root.findall("S/W/M/FORM"))
    return Expected(letters=letters, sentences=len(root.findall("S")))


def subtitles(folder):
    cues = [cue.split("\n")[2:] for cue in _text(folder).strip().split("\n\n")]
    return Expected(letters="".join(line for cue in cues for line in cue), sentences=len(cues))


def whisper(folder):
    segments = json.loads(_text(folder))["segments"]
    return Expected(letters="".join(each["text"] for each in segments), sentences=len(segments))


def relannis(folder):
    with zipfile.ZipFile(next(folder.iterdir())) as archive:
        (name,) = (name for name in archive.namelist() if re.search(r"\bnode\.(tab|annis)$", name))
        # The directory of one archive has backslashes where its members have slashes.
        archive.getinfo(name).orig_filename = name.replace("\\", "/")
        rows = [line.split("\t") for line in archive.read(name).decode().splitlines()]
    return Expected(tokens=sum(row[7] != "NULL" for row in rows))


exmaralda = partial(speech, ["v/t"], HIAT)
COUNTS = {
    "e_act": speech(["TeaF-Julieta", "StuL2"], GAT),
    "e_choix": speech(["L1", "L2", "Observateur"], r"\{.*?\}|\[.*?\]"),
    "e_clan": speech(["CHI", "MOT"], "yyy"),
    "e_mpi": speech(["K-Spch", "W-Words"], **{"W-IPA": "W-IPA", "W-POS": "W-POS"}),
    "e_phon": speech(["intervals"]),
    "e_tc2": speech(["mot@SP"], r"^BI-\d+$", mb="mb@SP", ge="ge@SP"),
    "e_turkish": speech(["P-Word"], **{"P-Morph": "P-Morph"}),
    "g_act2": speech(["B", "N"], GAT),
    "g_annatto": speech(["A", "B"], lemma="lemma"),
    "g_bobby": speech(["phrase"]),
    "g_fave": speech(["Gary Salvi - word", "Interviewer - word"]),
    "g_for": speech(["words"], phones="phones"),
    "g_mar": speech(
        ["Marion", "Alexis", "Christian", "Laetitia", "Locuteur3"],
        r"(?<!\w)\([^()]*\)|\bxx+(?![\w-])",
    ),
    "g_mary": speech(["word"], phone="phone"),
    "g_maus": speech(["ORT"], KAN="KAN"),
    "x_AnneWill": exmaralda(),
    "x_Beckhams": exmaralda(),
    "x_Royal": exmaralda(en="en/a"),
    "x_multi": exmaralda(Tag="Tag/a"),
    "x_phon": exmaralda(),
    "x_annatto": speech(["dipl/t"], norm="norm/t", pos="pos/a"),
    "x_pepper": speech(["word/t", "v/t"], lemma="lemma/t"),
    "t_annatto": toolbox("tx", "syl"),
    "t_kakabe": toolbox("tx", "mb"),
    "t_pem": toolbox("tx", "mb"),
    "t_pemsb": toolbox("t", "m"),
    "t_poio": toolbox("tx", "mb"),
    "t_qaqet": toolbox("tx", "mb"),
    "t_tuwari": toolbox("tx", "mb"),
    "i_dracor": edition,
    "i_parla": edition,
    "i_tcp": edition,
    "i_isotei": tagged("w", "pc"),
    "bnc": tagged("w", "c"),
    "browntei": tagged("w", "c", "mw"),
    "xces": tagged("t"),
    "o_064": chat,
    "o_eng": chat,
    "o_cldf": cldf,
    "o_debat": transcriber,
    "o_pangloss": pangloss,
    "o_test": subtitles,
    "o_whisper": whisper,
    "o_zilo": flex,
    "dialog": relannis,
    "smultron": relannis,
}
