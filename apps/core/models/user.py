from typing import Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.exceptions import PermissionDenied
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from apps.core.models.organisation import Organisation
from apps.core.models.searchable import Searchable
from apps.core.roles import GRANTS_BY_KIND, Permission, Role


class UserQuerySet(models.QuerySet["User"]):
    def visible_to(self, user: "User") -> Self:
        return self.filter(organisation_id=user.organisation_id)

    def who_can(self, permission: Permission) -> Self:
        users = self.select_related("organisation")
        return self.filter(pk__in=[user.pk for user in users if user.can(permission)])


class BaseManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email__iexact=username)


UserManager = BaseManager.from_queryset(UserQuerySet)


class User(Searchable, AbstractBaseUser):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="users")
    email = models.EmailField(_("Email address"), unique=True)
    name = models.CharField(_("Full name"), max_length=100)
    title = models.CharField(_("Job title"), max_length=100, blank=True)
    roles = models.JSONField(_("Roles"), default=list)
    language = models.CharField(
        _("Language"), max_length=2, choices=[("ja", "日本語"), ("en", "English")], default="ja"
    )
    is_active = models.BooleanField(_("May sign in"), default=True)
    # Sessions and private links from before this moment are void.
    access_reset_at = models.DateTimeField(null=True, blank=True, editable=False)

    # Set for the length of a request that came with an API token.
    token_name = ""
    withheld: frozenset[Permission] = frozenset()

    USERNAME_FIELD = "email"
    ROLES_LABELS = Role.choices
    objects = UserManager()
    history = HistoricalRecords(excluded_fields=["password", "last_login", "search_text", "access_reset_at"])

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("Member of staff")

    def __str__(self) -> str:
        return self.name

    def searched_texts(self) -> list[str]:
        return [self.name, self.email, self.title]

    @property
    def role_labels(self) -> list[str]:
        return [str(role.label) for role in Role if role in self.roles]

    @property
    def permissions(self) -> dict[str, bool]:
        return {permission.value: self.can(permission) for permission in Permission}

    def can(self, permission: Permission) -> bool:
        if permission == Permission.ADD_ORGANISATIONS and not self.organisation.runs_installation:
            return False
        if permission in self.withheld:
            return False
        granted_to = GRANTS_BY_KIND[self.organisation.kind].get(permission, ())
        return self.is_active and any(role in self.roles for role in granted_to)

    def require(self, permission: Permission) -> None:
        if not self.can(permission):
            raise PermissionDenied
