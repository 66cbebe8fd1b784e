"""Which language's rules split a file's texts."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from annograph_loader.languages import language_name
from annograph_loader.tokenising import segmenting
from annograph_loader.tokenising.rules import NEUTRAL, Rules, has_rules, rules_of

UNDETERMINED = "und"
SAMPLE = 2000
"""The characters from which a language is told."""

Identify = Callable[[str], tuple[str | None, float]]
"""A text's language, and how sure that is."""

_SURE, _LIKELY = 0.9, 0.6


def rules_for(language: str | None, warn: Callable[[str], None], text: str | None = None) -> Rules:
    """With a segmenter, if `text` needs one."""
    if language == UNDETERMINED:
        return NEUTRAL
    rules = rules_of(language)
    if text is not None and not segmenting.is_unspaced(text):
        return rules
    if segmenting.available():
        return replace(rules, segment=segmenting.segment)
    warn(segmenting.ADVICE)
    return rules


@dataclass
class LanguageChoice:
    """For one file. It is made when the first text is to be split, and holds for all."""

    language: str | None = None
    identify: Identify | None = None
    sample: Callable[[], str] = str
    """The start of the file's texts."""
    surroundings: Callable[[], str] = str
    """The same of all files, for one that is too short to tell."""
    warn: Callable[[str], None] = lambda message: None
    account: str = ""
    """What was chosen and why, once it has been."""

    def rules(self, text: str) -> Rules:
        if not (self.language or self.identify):
            return NEUTRAL
        if not self.account:
            how = "as given" if self.language else self._detect(text)
            self.account = f"{_described(self.language)}, {how}"
        return rules_for(self.language, self.warn, text)

    def _detect(self, text: str) -> str:
        assert self.identify
        own = text[:SAMPLE] if len(text) >= SAMPLE else self.sample() or text
        language, confidence = self.identify(own)
        if confidence < _SURE and len(own) < SAMPLE:
            prevailing, sure = self.identify(self.surroundings())
            if sure > max(confidence, _LIKELY) or prevailing == language:
                language, confidence = prevailing, max(sure, confidence)
        if confidence < _LIKELY:
            return "so general rules (--language names one)"
        self.language = language
        return "detected (--language chooses another)"


def _described(language: str | None) -> str:
    if language is None:
        return "not recognised"
    general = "" if has_rules(language) else " by general rules"
    return f"{language_name(language) or 'unknown'} ({language}){general}"
