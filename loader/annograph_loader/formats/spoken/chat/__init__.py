"""CHAT, the format of CHILDES and TalkBank (MacWhinney 2000)."""

from annograph_loader.formats.spoken.chat.reader import READER

__all__ = ["READER"]
