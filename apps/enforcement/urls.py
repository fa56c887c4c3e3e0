from django.urls import URLPattern, path

from apps.core.access import View, allow
from apps.core.roles import Permission
from apps.enforcement.kinds import Found, Kind, Sent
from apps.enforcement.portal import ACTIONS
from apps.enforcement.views import bundles, cards, measures, operators, panels, records, reminders

app_name = "enforcement"


def for_each(kinds: list[str], verb: str, view: View) -> list[URLPattern]:
    return [
        path(f"cases/<int:case_id>/{verb}/{kind.replace('_', '-')}/", view, {"kind": kind}, name=f"{verb}_{kind}")
        for kind in kinds
    ]


urlpatterns = [
    path("cases/<int:case_id>/next-step/", panels.next_step_card, name="next_step"),
    path("cases/<int:case_id>/measures/", panels.case_panel, name="case_panel"),
    path("measurements/verdicts/<int:verdict_id>/measure/", panels.verdict_offer, name="verdict_offer"),
    *for_each(Kind.values, "new", measures.new),
    *for_each(Sent.values, "receive", records.receive),
    *for_each(Found.values, "find", records.find),
    path("cases/<int:case_id>/operator-links/", operators.manage, name="operator_links"),
    path("operator-links/<int:operator_link_id>/revoke/", operators.revoke, name="revoke_link"),
    path("for-operators/<secret>/", operators.home, name="portal"),
    path("for-operators/<secret>/papers/<int:measure_id>/", operators.paper, name="portal_paper"),
    *(
        path(f"for-operators/<secret>/{kind.replace('_', '-')}/", operators.send, {"kind": kind}, name=f"send_{kind}")
        for kind in ACTIONS
    ),
    path("cases/<int:case_id>/bundles/", bundles.overview, name="bundles"),
    path("cases/<int:case_id>/bundles/disclosure/", bundles.disclosure, name="disclosure"),
    path("cases/<int:case_id>/bundles/disclosure/<int:attachment_id>/", bundles.part_file, name="part_file"),
    path("bundles/<int:bundle_id>/", bundles.download, name="bundle"),
    path("account/reminders/", reminders.preferences, name="reminders"),
    path("calendar/<secret>.ics", reminders.feed, name="feed"),
    path("measures/home-panel/", panels.home_panel, name="home_panel"),
    path("measures/", measures.register, name="list"),
    path("measures/<int:measure_id>/", measures.detail, name="measure"),
    path("measures/<int:measure_id>/edit/", measures.edit, name="edit"),
    path("measures/<int:measure_id>/evidence/", measures.evidence, name="evidence"),
    path(
        "measures/<int:measure_id>/letter/<step>/",
        allow(Permission.HANDLE_CASES)(measures.Steps.as_view()),
        name="step",
    ),
    path("inspector-cards/", cards.register, name="cards"),
    path("inspector-cards/new/", cards.new, name="new_card"),
    path("inspector-cards/<int:inspector_card_id>/", cards.detail, name="card"),
    path("inspector-cards/<int:inspector_card_id>/hand-in/", cards.hand_in, name="hand_in_card"),
    path("inspector-cards/<int:inspector_card_id>/card.pdf", cards.pdf, name="card_pdf"),
    path("submissions/<int:submission_id>/", records.submission, name="submission"),
    path("submissions/<int:submission_id>/files/<int:attachment_id>/", records.submission_file, name="submission_file"),
]
