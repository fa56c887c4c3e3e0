"""How the pages name each step, and explain it to someone who has never taken it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.enforcement.kinds import Found, Kind, Sent


@dataclass(frozen=True)
class Words:
    action: StrOrPromise
    hint: StrOrPromise
    # A field's label and help, where this step has its own. An empty label keeps the model's.
    fields: Mapping[str, tuple[StrOrPromise, StrOrPromise]] = field(default_factory=dict)


ONE_A_LINE = _("One on each line. They are numbered in the letter.")
PRINTED = _("This is printed in the letter. Name no resident.")
NEED = (_("Why it is needed"), _("Say how it serves a recommendation or an order. This is printed in the letter."))
GUIDANCE_FIELDS: dict[str, tuple[StrOrPromise, StrOrPromise]] = {
    "addressee": (_("To whom"), _("Address and name, one on each line.")),
    "reason": (_("Purpose of the guidance"), ""),
    "terms": (_("Content of the guidance"), _("One point on each line.")),
    "due_on": (_("By when, if you set a day"), _("You are reminded of it.")),
}
CONSIDERATION = (
    "",
    _("Act 8(5). Such as a longer deadline, cheaper measures, or help with funding. This is printed in the letter."),
)

MEASURE_WORDS: dict[str, Words] = {
    Kind.SPOKEN_GUIDANCE: Words(
        _("Record spoken guidance"),
        _("Advice that you gave on the spot or by telephone. It needs no approval."),
        GUIDANCE_FIELDS,
    ),
    Kind.GUIDANCE: Words(
        _("Draft written guidance"),
        _("A letter that asks for voluntary cooperation. Any source may be given one."),
        GUIDANCE_FIELDS,
    ),
    Kind.REPORT_DEMAND: Words(
        _("Demand a report"),
        _("Act 20(1). The operator must answer, on pain of a fine."),
        {"reason": NEED, "terms": (_("What to report"), ONE_A_LINE)},
    ),
    Kind.INSPECTION: Words(
        _("Plan or record an inspection"),
        _("Act 20(1). Entering the site by right, with an identity card. Any other visit is voluntary."),
        {
            "reason": NEED,
            "officer": (_("Inspector"), ""),
            "held_on": (_("Day of the inspection"), _("It may lie ahead. Come back afterwards to fill in the rest.")),
            "terms": (_("What is inspected"), ONE_A_LINE),
            "facts": (_("What you saw"), PRINTED),
        },
    ),
    Kind.RECOMMENDATION: Words(
        _("Draft a recommendation"),
        _("Act 8(1). For a site that exceeds the standard and harms residents. An order can follow it."),
        {
            "terms": (
                _("Measures to recommend"),
                _("One on each line, and no more than is needed. A later order can demand these and no others."),
            ),
            "due_on": ("", _("Allow the time that the work really takes. The Act sets no length.")),
            "facts": ("", _("The measurements and the finding on harm are printed by themselves. Name no resident.")),
            "consideration": CONSIDERATION,
        },
    ),
    Kind.EXPLANATION_NOTICE: Words(
        _("Draft a notice to explain"),
        _("It tells the operator which order is intended and why, and gives it time to answer."),
        {
            "due_on": (
                _("Deadline for the explanation"),
                _("Allow for approval and for the post. The law sets no length."),
            ),
            "facts": ("", PRINTED),
        },
    ),
    Kind.ORDER: Words(
        _("Draft an order"),
        _("Act 8(2). It demands the recommendation's measures and no others. Disobeying it is an offence."),
        {
            "due_on": ("", _("Allow the time that the work really takes. The Act sets no length.")),
            "reason": (_("Further reasons"), _("The steps so far are printed by themselves. Name no resident.")),
            "consideration": CONSIDERATION,
        },
    ),
    Kind.EMERGENCY_ORDER: Words(
        _("Draft an emergency order"),
        _("Act 10(3). It orders the operator to stop the emission from an accident."),
        {
            "item": ("", _("The item whose standard is at stake. Grace is worked out for it.")),
            "terms": (_("Emergency measures"), ONE_A_LINE),
            "due_on": ("", _("Leave it empty to order them at once.")),
            "urgency": ("", _("Leave it empty if you give a notice to explain first. This is printed in the letter.")),
            "facts": ("", PRINTED),
        },
    ),
    Kind.REQUEST: Words(
        _("Ask another authority"),
        _("Act 9 and 21. To regulate or act on a source beyond your reach, or to give information."),
        {
            "addressee": ("", _("Such as the governor, with title and name.")),
            "terms": ("", ONE_A_LINE),
            "reason": ("", PRINTED),
        },
    ),
    Kind.REFERRAL: Words(
        _("Draft a referral to the police"),
        _("For an order disobeyed, a report missing or false, or an inspection refused. Consult the police first."),
        {
            "addressee": ("", _("The chief of the police station in whose district the site lies.")),
            "facts": (
                _("The offence in detail"),
                _("Who did what, when and where. The chronology is added by itself."),
            ),
        },
    ),
    Kind.EXTENSION: Words(
        _("Extend the deadline"),
        _("The new deadline counts from the day this notice is issued."),
        {"due_on": (_("New deadline"), ""), "reason": ("", PRINTED)},
    ),
    Kind.WITHDRAWAL: Words(
        _("Draft a notice of withdrawal"),
        _("A paper that was served is withdrawn by a notice. It ends on the day the notice is issued."),
        {"reason": ("", PRINTED)},
    ),
}

SUBMISSION_WORDS: dict[str, Words] = {
    Sent.PLAN: Words(
        _("Record an improvement plan"), _("What the operator will do, and by when. It moves no deadline.")
    ),
    Sent.REPORT: Words(_("Record a report"), _("The operator's report on its equipment, or on work that it has done.")),
    Sent.ANSWER: Words(_("Record the explanation"), _("The operator's answer to the notice. Record a late one too.")),
    Sent.ACCIDENT: Words(
        _("Record an accident"),
        _("Act 10. The operator must act, repair it and report it at once."),
        {"body": (_("What happened"), "")},
    ),
    Sent.WRITING_REQUEST: Words(
        _("Record a request for it in writing"), _("Under the local procedure ordinance, you must then give a letter.")
    ),
    Sent.STOP_REQUEST: Words(
        _("Record a request to stop it"), _("Under the local procedure ordinance, you must then look into it.")
    ),
    Sent.REVIEW_REQUEST: Words(
        _("Record a request for review"), _("The operator's appeal to the mayor against the order.")
    ),
}

QUOTED = _("A later letter quotes this. Name no resident.")
FINDING_WORDS: dict[str, Words] = {
    Found.HARM: Words(
        _("Record the finding on harm"),
        _("Whether residents' living environment is harmed is your finding, never the program's."),
        {
            "grounds": (
                "",
                _(
                    "Such as how many households complain, how often, what they cannot do, and what you smelled. "
                    "The letter quotes this, so name no resident."
                ),
            )
        },
    ),
    Found.EMISSION: Words(
        _("Assess the accident"),
        _("Whether its emission breaks the standard or risks it, and later that it is repaired."),
        {"grounds": ("", QUOTED)},
    ),
    Found.COMPLIANCE: Words(
        _("Check compliance"),
        _("Whether the measures were taken, with any new measurement. “Complied with” ends the measure."),
        {"grounds": ("", QUOTED)},
    ),
    Found.ANSWER: Words(
        _("Consider the operator's explanation"),
        _("Answer each point that it makes. The order quotes your reasons."),
        {"grounds": ("", QUOTED)},
    ),
    Found.INQUIRY: Words(
        _("Look into the request to stop"),
        _("If the recommendation does not meet the Act's conditions, it must be withdrawn."),
    ),
    Found.REVIEW: Words(
        _("Record the decision on the review"),
        _("If the decision revokes the order, the order's letter is withdrawn as you save this."),
        {"found_on": (_("Day of the decision"), "")},
    ),
}
