from datetime import timedelta

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone

from apps.core.models import Mayor, Organisation, User
from apps.core.roles import Role
from odorcase.demo.city import City

STAFF = {
    "intake": ("小川 さくら", "窓口担当", Role.INTAKE),
    "officer": ("佐々木 健", "主任", Role.OFFICER),
    "second_officer": ("中村 美咲", "技師", Role.OFFICER),
    "approver": ("髙橋 誠", "環境保全課長", Role.APPROVER),
    "second_approver": ("渡辺 恵子", "市民環境部長", Role.APPROVER),
    "administrator": ("伊藤 大輔", "情報政策課 主査", Role.ADMINISTRATOR),
    "auditor": ("山本 和夫", "監査委員事務局", Role.AUDITOR),
}


def add_user(organisation: Organisation, mailbox: str, name: str, title: str, role: Role = Role.OFFICER) -> User:
    """Has no password, and signs in with one click."""
    return User.objects.create(
        organisation=organisation,
        email=f"{mailbox}@{organisation.code}.example",
        password=make_password(None),
        name=name,
        title=title,
        roles=[role],
        last_login=timezone.now(),
    )


@transaction.atomic
def found_city(*, has_worker: bool) -> City:
    organisation = Organisation.objects.create(
        name="香澄市",
        code="kasumi",
        office="市民環境部 環境保全課",
        address="架空県香澄市本町一丁目1番1号",
        phone="000-000-0000",
        email="kankyo@kasumi.example",
        document_number_pattern="香環第{number}号",
        runs_installation=True,
        is_demo=True,
    )
    elected_on = timezone.localdate() - timedelta(days=620)
    Mayor.objects.create(organisation=organisation, name="森田 正一", last_day=elected_on - timedelta(days=1))
    Mayor.objects.create(organisation=organisation, name="川﨑 陽子", first_day=elected_on)
    staff = {key: add_user(organisation, key, *person) for key, person in STAFF.items()}
    return City(organisation, staff, has_worker)
