"""Why a form cannot be given."""

from jmacore.errors import JmaError


class FormError(JmaError, ValueError):
    """There is no such form, or it does not apply to the event."""
