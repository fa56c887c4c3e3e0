import json
from contextlib import suppress

# `migrate` adds to these when a release has new models.
DJANGOS_OWN = ("auth_permission", "django_content_type")


def _value(written):
    """PostgreSQL spells JSON its own way."""
    if isinstance(written, str) and written[:1] in {"{", "[", '"'}:
        with suppress(ValueError):
            return json.loads(written)
    return written


def contents_of(backup):
    """Every table's rows and last id."""
    return {
        name: (
            table.last_id,
            [dict(zip(table.columns, map(_value, json.loads(line)), strict=True)) for line in backup.lines(name)],
        )
        for name, table in backup.manifest.tables.items()
        if name not in DJANGOS_OWN
    }
