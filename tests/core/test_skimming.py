"""The receiver's quick look at a telegram must agree with the whole parse."""

import pytest

from jmacore.decoding import identify
from jmacore.document import parse_document, skim_document
from jmacore.errors import NotATelegramError
from tests.support import corpus
from tests.support.telegrams import telegram

PADDING = "<Text>本文</Text>" * 2000


def outcome(read, xml):
    try:
        document = read(xml)
        return identify(document), document.xml
    except NotATelegramError as error:
        return type(error), str(error)


def test_a_large_body_is_left_unbuilt():
    xml = telegram("VPFG50", PADDING)
    assert (len(skim_document(xml).root), len(parse_document(xml).root)) == (2, 3)
    assert outcome(skim_document, xml) == outcome(parse_document, xml)


@pytest.mark.parametrize(
    "fault",
    ["<Open>", "<x:Unbound/>", "&unknown;", "\x01", '<A b="1" b="2"/>', "<A>" * 300 + "</A>" * 300],
    ids=lambda fault: repr(fault[:12]),
)
def test_a_fault_at_the_end_of_the_body_is_refused_in_the_same_words(fault):
    xml = telegram("VPFG50", PADDING + fault)
    with pytest.raises(NotATelegramError):
        skim_document(xml)
    assert outcome(skim_document, xml) == outcome(parse_document, xml)


def test_a_telegram_that_is_cut_short_is_refused():
    with pytest.raises(NotATelegramError, match="cut short"):
        skim_document(telegram("VPFG50", PADDING).rpartition(b"</Body>")[0])


def test_a_head_that_seems_to_end_early_is_read_whole():
    xml = telegram("VPFG50", PADDING).replace(b"<InfoType>", b"<!-- </Head> --><InfoType>")
    assert identify(skim_document(xml)).info_type == "issue"


def test_every_file_of_the_corpus_is_identified_alike():
    corpus.require()
    paths = sorted((corpus.ROOT / "telegrams").rglob("*.xml"))
    assert paths
    for path in paths:
        xml = path.read_bytes()
        assert outcome(skim_document, xml) == outcome(parse_document, xml), path.name
