"""Alerting software in small: it polls the index, follows `references`, and knows nothing else."""

from datetime import datetime

from lxml import etree

from tests.support.cap import read_alert, without_namespaces


def name_of(message):
    return ",".join(message.findtext(each) for each in ("sender", "identifier", "sent"))


class Library:
    """Every message that anyone has been served. It refuses one that has changed."""

    def __init__(self):
        self.texts = {}
        self._parsed = {}

    def read(self, text):
        if text not in self._parsed:
            self._parsed[text] = read_alert(text)
        message = self._parsed[text]
        assert self.texts.setdefault(message.findtext("identifier"), text) == text
        return message


class Consumer:
    """It takes a message's absence from the index for nothing, and fetches each only once."""

    def __init__(self, library=None, **query):
        self.query = query
        self.library = library or Library()
        self.taken = []
        self._seen = set()
        self._held = {}
        self._replaced = set()

    async def poll(self, http):
        """Gives the messages that are new to it."""
        feed = (await http.get("/v1/cap", params=self.query)).raise_for_status()
        fresh = []
        for entry in without_namespaces(etree.fromstring(feed.content)).findall("entry"):
            if (id_ := entry.findtext("id")) not in self._seen:
                self._seen.add(id_)
                answer = await http.get(entry.find("link").get("href"))
                fresh.append(self.take(answer.raise_for_status().text))
        return fresh

    def take(self, text):
        message = self.library.read(text)
        self.taken.append(message)
        self._replaced.update(message.findtext("references", "").split())
        self._held[name_of(message)] = message
        return message

    def messages(self, now=None):
        """Each that is in force, as its blocks that are. With no `now`, nothing expires."""
        standing = (
            [info for info in message.findall("info") if _stands(info, now)]
            for name, message in self._held.items()
            if name not in self._replaced and message.findtext("status") != "System"
        )
        return [infos for infos in standing if infos]

    def events(self, now=None):
        return sorted(info.findtext("event") for infos in self.messages(now) for info in infos)


def _stands(info, now):
    expires = info.findtext("expires")
    lapsed = now and expires and datetime.fromisoformat(expires) <= now
    return info.findtext("urgency") != "Past" and not lapsed
