"""Conditions on a letter's text."""

from django.utils.translation import gettext as _

from apps.complaints.privacy import Complainants
from apps.core.conditions import Condition
from apps.core.text import local
from apps.enforcement import links, papers
from apps.enforcement.docket import Docket
from apps.enforcement.guards.common import line
from apps.enforcement.models import Measure
from apps.letters import services as letters
from apps.letters.content import japanese_words
from odorcalc.articles import NO_ARTICLE


def no_complainant(docket: Docket, measure: Measure) -> Condition:
    """Asked again at issue: a complaint may have come in since, and a sampling point may be named after a house."""
    complainants, content = Complainants(docket.case), measure.paper.content
    parts = [(content["title"], [content["body"], content["closing"]])]
    parts += [(section["heading"], section["blocks"]) for section in (*content["items"], *content["annexes"])]
    place = next((name for name, part in parts if any(map(complainants.appear_in, japanese_words(part)))), None)
    missing = _(
        "A complainant's name, telephone number or address stands under “%(heading)s”. Take it out where it was "
        "typed (this draft, a finding or a sampling point's name), then save the draft again."
    )
    return line(
        "no-complainant",
        _("The text names no complainant"),
        NO_ARTICLE,
        missing % {"heading": local(place)} if place else "",
        links.edit(measure),
        found=_("Names, numbers and addresses were looked for. Read it for anything else that gives a resident away."),
    )


def text_current(docket: Docket, measure: Measure) -> Condition:
    is_current = letters.says(measure.paper, papers.compose(docket, measure))
    missing = _("A record that the letter quotes has changed. Save the draft again. It then needs a new approval.")
    label = _("The text agrees with the records")
    return line("text-current", label, NO_ARTICLE, "" if is_current else missing, links.edit(measure))
