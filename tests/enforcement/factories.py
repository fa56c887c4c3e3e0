"""One case, walked through the real services on chosen days."""

from datetime import date, datetime, time, timedelta

from django.utils import timezone

from apps.core.conditions import unmet
from apps.core.roles import Role
from apps.enforcement import guards, services
from apps.enforcement.docket import Docket
from apps.enforcement.models import Measure
from apps.enforcement.next_step import next_step
from apps.enforcement.services.cards import issue_card
from apps.letters import services as letters
from tests.cases.factories import make_case
from tests.core.factories import make_user
from tests.facilities.factories import make_facility
from tests.letters.factories import give_pdf
from tests.measurements.factories import make_verdict, regulate

OPENED_ON = date(2025, 6, 10)
RECOMMENDATION_DUE = date(2025, 9, 10)
EXPLANATION_DUE = date(2025, 9, 30)
DAY = timedelta(days=1)


class Story:
    """The site lies in a zone of index 12, and is measured at 17 on the day that the case opens."""

    def __init__(self, clock, officer, approver, *, area_in_force=date(2015, 4, 1), standards=None, **facility):
        self.clock, self.officer, self.approver, self.city = clock, officer, approver, officer.organisation
        self.on(OPENED_ON)
        self.facility = make_facility(self.city, **facility)
        self.zone = regulate(self.facility, standards, in_force_on=area_in_force)
        self.case = make_case(self.city, self.facility, by=officer)

    def on(self, day):
        self.clock.move_to(datetime.combine(day, time(15), timezone.get_current_timezone()).timestamp())
        return self

    @property
    def today(self):
        return timezone.localdate()

    @property
    def operator(self):
        return self.facility.operations.first().operator

    def measure(self, value="17", **given):
        return make_verdict(self.case, value, sampled_at=timezone.now() - timedelta(hours=1), **given)

    def find(self, kind, result, grounds="現地で確認した。", **about):
        return services.find(self.case, kind, by=self.officer, result=result, grounds=grounds, **about)

    def receive(self, kind, measure=None, body="書面のとおり。", **fields):
        return services.receive(self.case, kind, by=self.officer, measure=measure, body=body, **fields)

    def draft(self, kind, basis=None, **fields):
        return services.draft(self.case, kind, by=self.officer, basis=basis, **fields)

    def revise(self, measure, **changes):
        return services.revise(measure, by=self.officer, **changes)

    def approve(self, measure):
        services.submit(measure, by=self.officer)
        letters.approve(measure.letter, by=self.approver)
        return measure

    def issue(self, measure):
        services.issue(self.approve(measure), by=self.officer)
        give_pdf(measure.letter)
        return measure

    def serve(self, measure):
        if not measure.letter.is_issued:
            self.issue(measure)
        return services.serve(measure, by=self.officer, method="hand")

    def unmet(self, measure, on=None):
        return unmet(guards.conditions(Measure.objects.get(pk=measure.pk), on))

    def next_step(self, user=None):
        self.case.refresh_from_db()
        return next_step(Docket(self.case), user or self.officer).key

    def guidance(self, kind="guidance", **fields):
        held = {"held_on": self.today} if kind == "spoken_guidance" else {}
        return self.draft(kind, **{"reason": "生活環境の保全のため。", "terms": "扉を閉めること。"} | held | fields)

    def recommendation(self, **fields):
        """A draft whose conditions are all met."""
        verdicts = fields.pop("verdicts") if "verdicts" in fields else [self.measure()]
        self.find("harm", "harmed", "5世帯が窓を開けられない。")
        defaults = {"terms": "脱臭装置を設置すること。\n扉を閉めること。", "due_on": RECOMMENDATION_DUE}
        return self.draft("recommendation", verdicts=verdicts, **defaults | fields)

    def disobeyed(self, **fields):
        recommendation = self.serve(self.recommendation(**fields))
        self.on(recommendation.due_on + DAY).find("compliance", "not_followed", measure=recommendation)
        return recommendation

    def notice(self, basis=None, due_on=EXPLANATION_DUE):
        return self.draft("explanation_notice", basis or self.disobeyed(), due_on=due_on)

    def order(self, notice=None, **fields):
        """A draft on the day after the time to explain."""
        notice = notice or self.serve(self.notice())
        self.on(notice.due_on + DAY)
        return self.draft("order", notice.basis, **{"due_on": date(2026, 12, 25)} | fields)

    def demand(self, **fields):
        defaults = {"reason": "勧告の要否の判断のため。", "terms": "施設の運用の状況", "due_on": date(2025, 6, 30)}
        return self.draft("report_demand", **defaults | fields)

    def card(self, **days):
        days = {"issued_on": date(2025, 4, 1), "valid_until": date(2028, 3, 31)} | days
        return issue_card(self.officer, by=make_user(self.city, Role.ADMINISTRATOR), **days)

    def inspection(self, **fields):
        defaults = {
            "reason": "勧告の要否の判断のため。", "terms": "脱臭装置", "held_on": self.today,
            "conduct": "carried_out", "card_shown": True, "facts": "装置は停止していた。",
        }  # fmt: skip
        return self.draft("inspection", **defaults | fields)

    def accident(self):
        return self.receive("accident", body="配管が破損した。", occurred_at=timezone.now(), reported="directly")

    def emergency_order(self, **fields):
        accident = self.accident()
        self.find("emission", "breach_risk", submission=accident)
        self.find("harm", "at_risk", submission=accident)
        defaults = {"item": "odor-index", "terms": "運転を停止すること。", "urgency": "漏出が続いている。"}
        return self.draft("emergency_order", accident=accident, **defaults | fields)

    def referral(self, basis):
        return self.draft("referral", basis, addressee="試験警察署長", facts="期限までに措置を執らなかった。")
