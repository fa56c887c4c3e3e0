"""Bring each app's Japanese catalog in step with its code and templates, and list what still needs translating.

Usage: python scripts/extract_messages.py [APP ...]
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import polib
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parents[1]
STRING = r"""u?(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""
CALL_IN_TEMPLATE = re.compile(rf"(?<![a-z])(?:n?p?gettext|_)\({STRING}(?:, {STRING})*(?:, count)?\)")
GETTEXT = re.compile(r"_|(n?)(p?)gettext(?:_lazy|_noop)?")
HEADER = {"Content-Type": "text/plain; charset=UTF-8", "Language": "ja", "Plural-Forms": "nplurals=1; plural=0;"}

Message = tuple[str | None, str, str]  # context, singular, plural


def app_names() -> list[str]:
    return sorted(package.parent.name for package in ROOT.glob("apps/*/__init__.py"))


def catalog_path(app: str) -> Path:
    return ROOT / "locale" / app / "ja" / "LC_MESSAGES" / "django.po"


def source_files(app: str) -> list[Path]:
    patterns = [f"apps/{app}/**/*.py", f"templates/{app}/**/*.*"]
    if app == "core":
        patterns += ["odorcase/**/*.py", "templates/*.html"]
    return sorted(path for pattern in patterns for path in ROOT.glob(pattern) if "migrations" not in path.parts)


def messages_in(path: Path) -> Iterator[Message]:
    source = path.read_text()
    if path.suffix != ".py":
        source = "\n".join(CALL_IN_TEMPLATE.findall(templatize(source)))
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and (called := GETTEXT.fullmatch(ast.unparse(node.func).split(".")[-1])):
            words = [arg.value for arg in node.args if isinstance(arg, ast.Constant) and isinstance(arg.value, str)]
            context = words.pop(0) if called[2] and words else None
            if words:
                yield context, words[0], words[1] if called[1] else ""


def messages_of(app: str) -> set[Message]:
    return {message for path in source_files(app) for message in messages_in(path)}


def translations_of(app: str) -> dict[Message, str]:
    entries = polib.pofile(str(catalog_path(app))) if catalog_path(app).exists() else []
    return {(e.msgctxt, e.msgid, e.msgid_plural): e.msgstr or e.msgstr_plural.get(0, "") for e in entries}


def write_catalog(app: str, translations: dict[Message, str]) -> None:
    catalog = polib.POFile(wrapwidth=0)
    catalog.metadata = HEADER
    for (context, singular, plural), japanese in sorted(translations.items(), key=lambda item: str(item[0])):
        said = {"msgid_plural": plural, "msgstr_plural": {0: japanese}} if plural else {"msgstr": japanese}
        catalog.append(polib.POEntry(msgctxt=context, msgid=singular, **said))
    catalog_path(app).parent.mkdir(parents=True, exist_ok=True)
    catalog.save(str(catalog_path(app)))


def update(app: str) -> dict[Message, str]:
    """A message that another app has translated takes that translation, as Django merges the catalogs."""
    known = {message: said for name in [*app_names(), app] for message, said in translations_of(name).items() if said}
    translations = {message: known.get(message, "") for message in messages_of(app)}
    if translations:
        write_catalog(app, translations)
    return translations


if __name__ == "__main__":
    for name in sys.argv[1:] or app_names():
        for (_, untranslated, _), said in update(name).items():
            if not said:
                print(f"{catalog_path(name).relative_to(ROOT)}: {untranslated}")
