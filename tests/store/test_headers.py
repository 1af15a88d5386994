from jma_cli.contract.message_headers import HEADERS
from jma_runtime.pipeline import messages


def test_every_message_names_its_media_type_as_the_nats_binding_asks():
    headers = messages.cloud_event("receiver", "jma.raw.VTSE41", "1", messages.XML, {})
    assert headers["ce-datacontenttype"] == headers["content-type"] == "application/xml"
    assert all("ce-datacontenttype" in schema["properties"] for schema in HEADERS.values())
