"""Citations, by today's article numbers."""

from odorcalc.text import Text, text


def act(article: int, paragraph: int | None = None, item: int | None = None) -> Text:
    return _cite(text("悪臭防止法", "Act"), str(article), paragraph, item)


def ordinance(article: str, paragraph: int | None = None, item: int | None = None) -> Text:
    return _cite(text("悪臭防止法施行規則", "Ordinance"), article, paragraph, item)


def ordinance_table(number: int) -> Text:
    return text(f"悪臭防止法施行規則別表第{number}", f"Ordinance Table {number}")


def instrumental_table(number: int) -> Text:
    return text(f"昭和47年環境庁告示第9号 別表第{number}", f"Notification 9 of 1972, table {number}")


def _cite(law: Text, article: str, paragraph: int | None, item: int | None) -> Text:
    number, _, branch = article.partition("-")
    ja, en = f"{law['ja']}第{number}条" + (f"の{branch}" if branch else ""), f"{law['en']} {article}"
    if paragraph:
        ja, en = f"{ja}第{paragraph}項", f"{en}({paragraph})"
    if item:
        ja, en = f"{ja}第{item}号", f"{en}({'i' * item})"
    return text(ja, en)


OLFACTORY_METHOD = text("平成7年環境庁告示第63号", "Notification 63 of 1995")
DISPERSION_METHOD = text("平成11年環境庁告示第20号", "Notification 20 of 1999")
LOCAL_NOTICE = text("規制基準の告示", "The local notice")
TEXTBOOK = text("JICA 悪臭対策テキスト", "JICA's textbook on odor control")
NO_ARTICLE = text("", "")
