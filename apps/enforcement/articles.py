"""Citations outside the Act."""

from odorcalc.text import Text, text


def procedure_act(article: str, paragraph: int | None = None) -> Text:
    number, _, branch = article.partition("-")
    ja = f"行政手続法第{number}条" + (f"の{branch}" if branch else "") + (f"第{paragraph}項" if paragraph else "")
    return text(ja, f"Administrative Procedure Act {article}" + (f"({paragraph})" if paragraph else ""))


def interpreted(article: Text) -> Text:
    """For a rule that the article does not spell out."""
    return text(f"{article['ja']}（解釈）", f"{article['en']} (interpretation)")


URGENCY = text("行政手続法第13条第2項第1号", "Administrative Procedure Act 13(2)(i)")
REVIEW_PERIOD = text("行政不服審査法第18条", "Administrative Complaint Review Act 18")
SUIT_PERIOD = text("行政事件訴訟法第14条", "Administrative Case Litigation Act 14")
PENALTIES = text("悪臭防止法第24条、第27条、第28条", "Act 24, 27 and 28")
