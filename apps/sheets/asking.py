"""Asks what a file's own words mean, and remembers it for the organisation's next file of that kind."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request
from apps.core.forms import Form
from apps.core.models import User
from apps.core.pages import Link, form_page
from apps.core.text import local
from apps.sheets.answers import Answers
from apps.sheets.headers import Field
from apps.sheets.mapping import remember, remembered
from apps.sheets.meanings import Meanings, Word, meanings_in, merged, word_key

NOT_A_CHOICE = _("“%(name)s” is not one of the choices.")
NOT_ASKED = _("The file has no unknown word “%(name)s” in that column. The preview lists those that it has.")


def settle(
    kind: str,
    before: Answers,
    given: Answers,
    wanted: Sequence[Field],
    words_of: Callable[[Answers], Sequence[Word]],
    *,
    by: User,
) -> Answers:
    """Checks and remembers what is `given`. The result holds only the meanings that this file relies on."""
    check_columns(given.columns, wanted)
    columns = {**before.columns, **given.columns}
    known = merged(remembered(by.organisation_id, kind).values, before.values)
    if given.values:
        _check(given.values, words_of(Answers(columns, values=known)))
    remember(kind, Answers(given.columns, values=merged(given.values)), by=by)
    return Answers(columns, values=meanings_in(words_of(Answers(columns, values=merged(known, given.values)))))


def check_columns(columns: Mapping[str, str], wanted: Sequence[Field]) -> None:
    if unknown := set(columns.values()) - {"", *(each.key for each in wanted)}:
        raise ValidationError({"columns": NOT_A_CHOICE % {"name": min(unknown)}})


def _check(given: Meanings, words: Sequence[Word]) -> None:
    asked = {(word.coded.key, word_key(word.typed)): word for word in words}
    for name, codes in given.items():
        for typed, code in codes.items():
            if not (word := asked.get((name, word_key(typed)))):
                raise ValidationError({"values": NOT_ASKED % {"name": typed}})
            if code and code not in word.coded.choices:
                raise ValidationError({"values": NOT_A_CHOICE % {"name": code}})


def said_of(words: Sequence[Word], chosen: Mapping[str, str], wanted: Sequence[Field]) -> dict[str, Any]:
    """For `sheets/_said.html`, from a `Reading`."""
    labels = {each.key: each.label for each in wanted}
    return {
        "unknown": [word for word in words if not word.code],
        "words": [word for word in words if word.code],
        "columns": [(heading, labels.get(name)) for heading, name in chosen.items()],
    }


class WordsForm(Form):
    """A box is named after its word, as the list may have changed since the page was opened."""

    def __init__(self, *args: Any, words: Sequence[Word], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        unknown_first = sorted(words, key=lambda word: word.code is not None)
        self.words = {f"{word.coded.key}_{word_key(word.typed).encode().hex()}": word for word in unknown_first}
        for name, word in self.words.items():
            choices = [("", _("Not yet said")), *((code, _shown(code, word)) for code in word.coded.choices)]
            self.fields[name] = forms.ChoiceField(label=word.typed, choices=choices, initial=word.code, required=False)

    def rows(self) -> Iterator[tuple[Word, forms.BoundField]]:
        return ((word, self[name]) for name, word in self.words.items())

    @property
    def meanings(self) -> Meanings:
        found: dict[str, dict[str, str]] = {}
        for name, word in self.words.items():
            if name in self.data and self.cleaned_data[name] != (word.code or ""):
                found.setdefault(word.coded.key, {})[word.typed] = self.cleaned_data[name]
        return found


def _shown(code: str, word: Word) -> str:
    """A unit is its own label, and Mg/L would be another unit."""
    label = local(word.coded.choices[code])
    return label if label == code else capfirst(label)


def words_page(
    request: Request, words: Sequence[Word], save: Callable[[Meanings], object], *, back: Link, warning: object = ""
) -> HttpResponse:
    """For a view that has checked its user's right to the file. `save` is as for `form_page`."""
    if not words:
        return redirect(back.url)
    form = WordsForm.of(request, words=words)
    return form_page(
        request,
        form,
        lambda: save(form.meanings),
        title=_("Say what the words mean"),
        intro=_("Your choices are remembered for the next file. The file's own words are kept with each record too."),
        action=_("Read the file again"),
        back=back,
        template="sheets/words.html",
        warning=warning,
    )
