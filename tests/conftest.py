from importlib import import_module

import pytest
from django.test import Client
from django.utils import translation
from hypothesis import settings
from rest_framework.test import APIClient

from apps.core.roles import Role
from tests.core.factories import make_organisation, make_user

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _english():
    """A request leaves its language active, which would reach the next test."""
    translation.activate("en")


@pytest.fixture
def city(db):
    return make_organisation()


@pytest.fixture
def intake(city):
    return make_user(city, Role.INTAKE)


@pytest.fixture
def officer(city):
    return make_user(city, Role.OFFICER)


@pytest.fixture
def approver(city):
    return make_user(city, Role.APPROVER)


@pytest.fixture
def administrator(city):
    return make_user(city, Role.ADMINISTRATOR)


@pytest.fixture
def auditor(city):
    return make_user(city, Role.AUDITOR)


@pytest.fixture
def outsider(db):
    """Has every role, in another municipality."""
    return make_user(make_organisation("隣市"), *Role)


@pytest.fixture
def pages():
    """`pages(user)` is a browser that is signed in."""

    def signed_in(user, language="en"):
        client = Client(headers={"Accept-Language": language})
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def api():
    """`api(user)` calls the API as that user."""

    def signed_in(user):
        client = APIClient()
        client.force_authenticate(user)
        return client

    return signed_in


@pytest.fixture
def files_folder(settings, tmp_path):
    """Attachments go to a real folder, in place of memory."""
    settings.MEDIA_ROOT = tmp_path / "files"
    settings.STORAGES = settings.STORAGES | {"default": {"BACKEND": "apps.core.storage.folder.FolderStorage"}}
    return settings.MEDIA_ROOT


@pytest.fixture
def bucket():
    """The environment for an empty bucket on loopback. The mock takes seconds to load, so only its users do."""
    with import_module("tests.buckets").empty_bucket() as env:
        yield env
