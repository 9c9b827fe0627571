"""The account of what was read, and of what was guessed, dropped or transformed on the way."""

from collections import Counter
from dataclasses import dataclass, field


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


@dataclass
class Tally:
    """What has been read."""

    images: int = 0
    pixels: int = 0
    masked_pixels: int = 0
    skipped_files: int = 0
    encodings: Counter[str] = field(default_factory=Counter)
    """How many images were taken in each of the ways of `frame.APPLIED`."""
    values_as_light: int = 0
    """How many of the "values" count as light. Statistics of light take the rest for logarithms."""
    skipped_images: int = 0
    """Blank members of stacks and folders."""
    notes: list[str] = field(default_factory=list)
    """What was guessed, dropped or transformed. They are true of all that has been read so far."""

    def __post_init__(self) -> None:
        self._by_topic: dict[str, str] = {}
        self._subjects: dict[str, tuple[str, str, int]] = {}

    def note(self, text: str, topic: str = "") -> None:
        """A note replaces the last one on its `topic`, and an empty one withdraws it."""
        if (last := self._by_topic.get(topic)) in self.notes:
            place = self.notes.index(last)
            self.notes[place : place + 1] = [text] if text else []
        elif text and text not in self.notes:
            self.notes.append(text)
        if topic:
            self._by_topic[topic] = text

    def note_of(self, name: str, predicate: str, topic: str = "") -> None:
        """One sentence for all the files of which it is true: "a.png (and 9 more) has ..."."""
        topic = topic or predicate
        sentence, last, count = self._subjects.get(topic, (name + "\0" + predicate, None, 0))
        if name != last:
            self._subjects[topic] = sentence, name, count + 1
            self.note(sentence.replace("\0", f" (and {count:,} more) " if count else " "), topic)

    def skip_blank(self, name: str) -> None:
        self.skipped_images += 1
        self.note_of(name, "is constant or all masked, and is skipped")
