from odorcalc.text import Text


class Refusal(ValueError):
    """Input that cannot be used. `field` names the place, and `message` gives the cause and the cure."""

    def __init__(self, field: str, message: Text) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return f"{self.field}: {self.message['en']}" if self.field else self.message["en"]
