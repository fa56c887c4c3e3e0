from datetime import date

from apps.core.text import display


def ordinance(article: str, ja: str) -> str:
    return display({"ja": f"規則{ja}", "en": f"Ordinance {article}"})


def act(article: str, ja: str) -> str:
    return display({"ja": f"法{ja}", "en": f"Act {article}"})


def dated(message: str, **days: date) -> str:
    return message % {name: display(day) for name, day in days.items()}
