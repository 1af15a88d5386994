"""Letters as the bodies of requests. Pure."""

from jma_notifier.forms.form import Form
from jma_notifier.forms.json_form import JsonForm
from jma_notifier.forms.slack import SlackForm
from jma_notifier.webhook import Webhook


def form_of(webhook: Webhook) -> Form:
    return SlackForm(webhook) if webhook.format == "slack" else JsonForm(webhook)
