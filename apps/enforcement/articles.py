"""Citations outside the Act."""

from odorcalc.text import Text, text


def procedure_act(article: str, paragraph: int | None = None) -> Text:
    number, _, branch = article.partition("-")
    ja = f"行政手続法第{number}条" + (f"の{branch}" if branch else "") + (f"第{paragraph}項" if paragraph else "")
    return text(ja, f"Administrative Procedure Act {article}" + (f"({paragraph})" if paragraph else ""))


def interpreted(article: Text) -> Text:
    """For a rule that the article does not spell out."""
    return text(f"{article['ja']}（解釈）", f"{article['en']} (interpretation)")


def by_ordinance(article: Text) -> Text:
    """Administrative Procedure Act 3(3) leaves a municipality's guidance to its own ordinance."""
    return text(f"行政手続条例（{article['ja']}に相当）", f"Local procedure ordinance, after {article['en']}")


URGENCY = text("行政手続法第13条第2項第1号", "Administrative Procedure Act 13(2)(i)")
