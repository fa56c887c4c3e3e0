from collections.abc import Iterable
from typing import Any

from django.db import models

from apps.core.search import search_key


class Searchable(models.Model):
    """Keeps a folded copy of `searched_texts()`, which `search.matching` looks in."""

    search_text = models.TextField(editable=False, blank=True, default="")

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.search_text = search_key(*self.searched_texts())
        if kwargs.get("update_fields"):
            kwargs["update_fields"] = {*kwargs["update_fields"], "search_text"}
        super().save(*args, **kwargs)

    def searched_texts(self) -> Iterable[object]:
        raise NotImplementedError
