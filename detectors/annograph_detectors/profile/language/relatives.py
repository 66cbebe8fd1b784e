"""Close relatives among languages, whose corpora often borrow each other's tagsets."""

_GROUPS = (
    "deu gsw ltz yid goh gmh nds bar",
    "nld afr lim fry",
    "eng enm ang sco pcm",
    "swe dan nor nob nno isl fao non",
    "spa cat glg por ast arg oci ext",
    "fra fro frm oci wln",
    "ita lij vec scn lat",
    "slv hrv bos srp hbs cnr",
    "bul mkd chu",
    "ces slk pol hsb dsb",
    "rus ukr bel orv chu",
    "hin urd mar ben guj pan ori asm nep bho mai gom san tam tel kan mal",
    "ara arb ary arz",
    "zho cmn yue wuu lzh",
    "tur aze tuk crh",
    "fas pes tgk",
    "fin est ekk krl olo",
    "bod dzo",
)


def relatives(language: str | None) -> list[str]:
    return sorted(
        {code for group in map(str.split, _GROUPS) if language in group for code in group}
    )
