from functools import partial

import pytest
from django.core.exceptions import ValidationError

from apps.enforcement import services
from apps.enforcement.models import Measure
from tests.enforcement.factories import Story


@pytest.fixture
def begin(time_machine, officer, approver):
    return partial(Story, time_machine, officer, approver)


@pytest.fixture
def story(begin):
    return begin()


@pytest.fixture
def blocks(api, officer):
    """Asserts that one condition alone stops a measure's next step: in the checklist, the service and the API."""

    def check(key, measure):
        measure = Measure.objects.get(pk=measure.pk)
        state, url = measure.letter.state, f"/api/v1/measures/{measure.pk}/"
        step = "issue" if state == "approved" else "submit"
        assert [each["key"] for each in api(officer).get(f"{url}conditions/").json() if not each["met"]] == [key]
        with pytest.raises(ValidationError) as refusal:
            getattr(services, step)(measure, by=officer)
        assert list(refusal.value.message_dict) == [key]
        answer = api(officer).post(f"{url}{step}/")
        assert (answer.status_code, list(answer.json())) == (400, [key])
        measure.letter.refresh_from_db()
        assert (measure.letter.state, measure.letter.number) == (state, "")

    return check


@pytest.fixture
def passes(api, officer):
    """Takes the measure's next step through the API."""

    def check(measure):
        is_approved = Measure.objects.get(pk=measure.pk).letter.state == "approved"
        answer = api(officer).post(f"/api/v1/measures/{measure.pk}/{'issue' if is_approved else 'submit'}/")
        assert answer.status_code == 200, answer.json()
        assert answer.json()["letter_state"] == ("issued" if is_approved else "submitted")
        measure.refresh_from_db()

    return check
