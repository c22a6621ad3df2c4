"""Who has been texted which page, so that its correction reaches them the same way even when Slack is back."""

from datetime import timedelta

from policies.messages import Message
from storage.outbox import Text

REMEMBERED = timedelta(days=1)


def labelled(key: str, ref: str | None) -> str:
    """A text's key begins with its message's `ref`, so the stored texts say who got what."""
    return f"{ref} {key}" if ref else key


class Woken:
    def __init__(self) -> None:
        self._texts: dict[str, Text] = {}

    def __contains__(self, key: str) -> bool:
        return key in self._texts

    def add(self, text: Text) -> None:
        self._texts[text.key] = text
        while text.at - (oldest := next(iter(self._texts.values()))).at > REMEMBERED:
            del self._texts[oldest.key]

    def by_pages_in(self, correction: Message) -> list[Text]:
        """The texts that it puts right. One to a person is for that person alone."""
        texts = (text for key, text in self._texts.items() if key.rpartition(" ")[0] in correction.corrects)
        return [text for text in texts if correction.to == f"@{text.handle}" or not correction.to.startswith("@")]
