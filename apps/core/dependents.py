from collections.abc import Iterator
from typing import Any

from django.db.models import ManyToOneRel, QuerySet


def referred_to(rows: QuerySet[Any]) -> Iterator[QuerySet[Any]]:
    """For each relation of any app to these rows, hidden ones too, the ids that it holds. History is no relation."""
    for relation in rows.model._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel) and getattr(relation.field, "db_constraint", False):
            holder: Any = relation.related_model
            yield holder._base_manager.filter(**{f"{relation.field.name}__in": rows}).values(relation.field.name)
