from annograph_detectors.cascade.guesser import guess
from annograph_detectors.taggers import hanta


def test_new_words_nearly_always_get_hantas_best_tag(data):
    model = hanta.model()
    lines = (data / "germeval" / "NER-de-dev.tsv").read_text("utf-8").splitlines()
    words = {line.split("\t")[1].lower() for line in lines if line[:1].isdigit()}
    sample = sorted(words - set(model.cache))[::25]
    agreed = sum(
        max(found := guess(word), key=found.get, default=None) == model.analyze_forward(word)[0][0]
        for word in sample
    )
    assert agreed > 0.97 * len(sample) > 200
