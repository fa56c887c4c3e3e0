import pytest
from django.utils import timezone

from apps.areas.selectors import Atlas
from apps.core.models import User
from apps.facilities.models import Facility
from apps.reports.selectors.home import set_up_steps

pytestmark = [pytest.mark.slow, pytest.mark.once]


def test_the_demos_prefecture_and_town_are_at_work(kasumi, db):
    official, clerk = (User.objects.get(email=each) for each in ("prefecture@kaku.example", "town@asagiri.example"))
    assert set_up_steps(official) == set_up_steps(clerk) == []
    site, today = Facility.objects.visible_to(clerk).get(), timezone.localdate()
    assert Atlas(clerk.organisation).at(site.point, today).zone.organisation == official.organisation
    assert not Atlas(kasumi.organisation).at(site.point, today).is_regulated
