from collections.abc import Iterable
from typing import Any

from django.db import models

from apps.core.search import search_key


class Searchable(models.Model):
    """Keeps a folded copy of `searched_texts()`, which `search.matching` looks in."""

    # A model that grows large names its search keys here, and `bigrams` indexes them.
    INDEXED_KEYS: tuple[str, ...] = ()

    search_text = models.TextField(editable=False, blank=True, default="")

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.fill_search_keys()
        if kwargs.get("update_fields"):
            kwargs["update_fields"] = {*kwargs["update_fields"], "search_text"}
        super().save(*args, **kwargs)

    def fill_search_keys(self) -> None:
        """`bulk_create` does not call `save`, so call this on each row first."""
        self.search_text = search_key(*self.searched_texts())

    def searched_texts(self) -> Iterable[object]:
        raise NotImplementedError
