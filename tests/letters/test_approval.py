import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from apps.core.roles import Role
from apps.letters import selectors, services
from apps.letters.models import Letter, RouteStep, StandingWording
from tests.core.factories import make_user
from tests.letters.factories import approve, issue, make_content, make_letter


def refusal(step, *args, **kwargs):
    with pytest.raises(ValidationError) as caught:
        step(*args, **kwargs)
    return caught.value.code


def actions(letter):
    return [event.action for event in letter.events.all()]


@pytest.fixture
def letter(officer):
    return services.submit(make_letter(officer), by=officer)


@pytest.fixture
def route(city):
    """The section chief, then the director, who has a deputy."""
    chief, director, deputy = (make_user(city, Role.APPROVER) for _ in range(3))
    step = {"organisation": city, "kind": Letter.Kind.RECOMMENDATION}
    RouteStep.objects.create(**step, position=1, title="課長", approver=chief)
    RouteStep.objects.create(**step, position=2, title="部長", approver=director, deputy=deputy)
    return chief, director, deputy


def test_without_a_route_any_one_approver_decides(letter, approver):
    assert selectors.waiting_for(approver) == [letter]
    assert services.approve(letter, by=approver).state == "approved"
    assert selectors.waiting_for(approver) == []


def test_only_an_approver_of_the_same_organisation_approves(letter, administrator, outsider):
    for user in (administrator, outsider):
        with pytest.raises(PermissionDenied):
            services.approve(letter, by=user)
        assert selectors.waiting_for(user) == []


@pytest.mark.parametrize("part", ["drafted", "edited", "submitted"])
def test_whoever_had_a_hand_in_the_text_cannot_approve_it(city, officer, part):
    both_roles = make_user(city, Role.OFFICER, Role.APPROVER)
    letter = make_letter(both_roles if part == "drafted" else officer)
    services.revise(letter, make_content("別の措置"), by=both_roles if part == "edited" else officer)
    services.submit(letter, by=both_roles if part == "submitted" else officer)
    assert refusal(services.approve, letter, by=both_roles) == "drafter"
    assert selectors.waiting_for(both_roles) == []


def test_a_route_is_taken_in_order(route, letter, approver):
    chief, director, _ = route
    assert refusal(services.approve, letter, by=director) == "not-your-turn"
    assert refusal(services.approve, letter, by=approver) == "not-your-turn"
    assert services.approve(letter, by=chief).state == "submitted"
    assert services.approve(letter, by=director).state == "approved"


def test_a_deputy_approves_in_place_of_the_approver_and_is_recorded_as_such(route, letter):
    chief, _, deputy = route
    services.approve(letter, by=chief)
    assert services.approve(letter, by=deputy).state == "approved"
    assert actions(letter)[-2:] == ["approved", "approved_as_deputy"]


def test_a_kind_without_its_own_route_takes_the_common_one(route, city, officer, approver):
    RouteStep.objects.create(organisation=city, kind="", position=1, title="係長", approver=approver)
    guidance = services.submit(make_letter(officer, Letter.Kind.GUIDANCE), by=officer)
    assert selectors.deciders(guidance) == [approver]


def test_two_open_steps_need_two_people(city, officer, approver):
    for position in (1, 2):
        RouteStep.objects.create(organisation=city, position=position, title="決裁者")
    letter = approve(make_letter(officer), approver)
    assert refusal(services.approve, letter, by=approver) == "not-your-turn"


def test_a_route_whose_approver_has_left_is_refused_before_the_letter_gets_stuck(route, officer):
    route[0].is_active = False
    route[0].save()
    assert refusal(services.submit, make_letter(officer), by=officer) == "no-approver"


def test_a_return_needs_a_comment_and_the_route_starts_again(route, letter, officer):
    chief, director, _ = route
    services.approve(letter, by=chief)
    with pytest.raises(ValidationError, match="comment"):
        services.send_back(letter, by=director, comment=" ")
    assert services.send_back(letter, by=director, comment="期限が短い").state == "returned"
    assert selectors.deciders(services.submit(letter, by=officer)) == [chief]


def test_an_edit_voids_the_approval(letter, officer):
    services.revise(approve(letter), make_content("操業を停止すること。"), by=officer)
    assert actions(letter)[-2:] == ["revised", "voided"]
    assert refusal(services.issue, letter, by=officer, on=timezone.localdate()) == "approval"


def test_saving_the_same_text_keeps_the_approval(letter, officer):
    assert services.revise(approve(letter), make_content(), by=officer).state == "approved"


def test_a_text_changed_behind_the_services_back_is_not_issued(letter, officer):
    Letter.objects.filter(pk=approve(letter).pk).update(content=make_content("別の措置"))
    assert refusal(services.issue, letter, by=officer, on=timezone.localdate()) == "approval"


def test_an_approver_who_read_an_older_text_approves_nothing(letter, officer, approver):
    read = letter.digest
    services.submit(services.revise(letter, make_content("別の措置"), by=officer), by=officer)
    assert refusal(services.approve, letter, by=approver, digest=read) == "changed"


def test_a_letter_taken_back_waits_for_nobody(letter, officer, approver):
    assert services.recall(letter, by=officer).state == "draft"
    assert refusal(services.approve, letter, by=approver) == "not-waiting"


def test_an_issued_text_cannot_change(officer):
    assert refusal(services.revise, issue(make_letter(officer)), make_content("別"), by=officer) == "frozen"


def test_standing_wording_joins_new_drafts_and_a_later_change_leaves_them_alone(city, officer):
    wording = StandingWording.objects.create(organisation=city, kind="recommendation", japanese="{{ 相談 }}は窓口へ")
    letter = approve(make_letter(officer))
    wording.save_by(None, japanese="新しい文")
    services.revise(letter, make_content(), by=officer)
    assert letter.state == "approved"
    assert [block["text"]["ja"] for block in letter.content["closing"]] == ["{{ 相談 }}は窓口へ"]
