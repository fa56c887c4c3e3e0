"""A laboratory's panel tests for an order. They are delivered as a sheet of answers, and so pass the same checks."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.contracts.checking import PAST_THE_TERM, TOO_EARLY
from apps.contracts.models import Credential, Delivery, OrderTest, Work, WorkOrder
from apps.contracts.qualifying import assess
from apps.contracts.services import deliveries
from apps.contracts.services.common import lock_order
from apps.contracts.services.orders import check_judge
from apps.core import exports
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import display, local
from apps.measurements.facts import ANSWER_SIGNS
from apps.panels import services as panels
from apps.panels.models import Panelist, PanelTest
from apps.panels.progress import Progress
from odorcalc.olfactory.screening import birthday
from odorcalc.readings import KIND_NAMES

HEADINGS = (
    *("発注番号", "採取日時", "区分", "採取地点", "採取時間(秒)", "試験日", "希釈倍数"),
    *("パネル", "年齢", "嗅覚検査日", "1回目", "2回目", "3回目"),
)


@transaction.atomic
def start_test(
    order: WorkOrder,
    *,
    by: User,
    kind: str,
    point_name: str,
    sampled_at: datetime,
    tested_on: date,
    first_dilution: int,
    panelists: Sequence[Panelist],
    judge: Credential | None = None,
    duration_s: int | None = None,
) -> PanelTest:
    by.require(Permission.DELIVER_RESULTS)
    deliveries.require_with_contractor(lock_order(order, by))
    _check_against_order(order, kind, sampled_at, tested_on)
    check_judge(order, judge)
    if order.needs_judge and not judge:
        raise ValidationError({"judge": _("Name the odor judge who did the work.")})
    sampled_on = timezone.localdate(sampled_at)
    finding = assess(order.contract.contractor, order.work, [kind], sampled_on, tested_on, judge)
    if finding.why_not:
        raise ValidationError({"judge": local(finding.why_not)})
    test = PanelTest(
        method=PanelTest.METHOD_FOR_KIND[kind],
        tested_on=tested_on,
        outside_sample=f"{order.number} {order.facility.name} {point_name}",
        outside_url=order.url_for(by),
    )
    panels.open_test(
        test,
        by=by,
        sampled_on=sampled_on,
        panelists=panelists,
        measurer=finding.measurer,
        first_dilution=first_dilution,
    )
    sample: dict[str, Any] = {
        "kind": kind,
        "point_name": point_name,
        "sampled_at": sampled_at,
        "duration_s": duration_s,
    }
    OrderTest.objects.create(organisation=by.organisation, order=order, test=test, judge=judge, **sample)
    return test


def _check_against_order(order: WorkOrder, kind: str, sampled_at: datetime, tested_on: date) -> None:
    if order.work != Work.ODOR_INDEX or kind not in order.kinds:
        raise ValidationError({"kind": _("The order asks for no odor index of this kind of sample.")})
    if sampled_at > timezone.now():
        raise ValidationError({"sampled_at": _("This is in the future. Check the date and the time.")})
    if tested_on < order.ordered_on:
        raise ValidationError({"tested_on": TOO_EARLY % {"day": display(order.ordered_on)}})
    if tested_on > order.contract.last_day:
        raise ValidationError({"tested_on": PAST_THE_TERM % {"day": display(order.contract.last_day)}})


@transaction.atomic
def receive_tests(order: WorkOrder, tests: Sequence[PanelTest], *, by: User) -> Delivery:
    by.require(Permission.DELIVER_RESULTS)
    finished = OrderTest.objects.visible_to(by).filter(order=order, test__state=PanelTest.State.FINISHED)
    chosen = list(finished.filter(test__in=tests).select_related("test", "judge"))
    if not chosen or len(chosen) != len(set(tests)):
        raise ValidationError({"tests": _("Choose finished tests of this order.")})
    if len({each.judge for each in chosen}) > 1:
        raise ValidationError({"tests": _("One delivery names one judge. Choose the tests of one judge.")})
    sheet = exports.as_xlsx([HEADINGS, *(row for each in chosen for row in _rows(each))])
    return deliveries.receive(order, sheet, f"判定試験 {order.number}.xlsx", by=by, judge=chosen[0].judge)


def _rows(made: OrderTest) -> Iterator[list[object]]:
    progress, tested_on = Progress(made.test), made.test.tested_on
    sample = [made.order.number, made.sampled_at, KIND_NAMES[made.kind]["ja"], made.point_name, made.duration_s]  # type: ignore[index]
    for dilution in progress.dilutions:
        for seat, answers in zip(progress.seats, progress.answers(dilution), strict=True):
            if answers:
                panelist = [str(seat), _age(seat.born_on, tested_on), seat.screened_on]
                yield [*sample, tested_on, dilution, *panelist, *(ANSWER_SIGNS[answer] for answer in answers)]


def _age(born_on: date, on: date) -> int:
    years = on.year - born_on.year
    return years - (on < birthday(born_on, years))
