from django.db import migrations, models

FATES = {"stored": "new", "note": "skipped"}


def convert(apps, schema_editor):
    """From an entry for each message to a line for each row. A sheet with no report gets one of its problems."""
    for sheet in apps.get_model("licensing", "Sheet").objects.exclude(stored_rows=None).iterator():
        if sheet.report and len(sheet.report[0]) == 5:
            continue
        entries = sheet.report or [
            [each["sheet"], each["row"], "problem", "", each["cell"], each["message"]] for each in sheet.problems
        ]
        of_data = {(name, row): fate for name, row, fate, *_rest in entries if fate in ("stored", "known")}
        lines = {}
        for name, row, fate, label, cell, message in entries:
            fate = of_data.get((name, row), fate) if fate == "note" else fate
            line = lines.setdefault((name, row, fate), [name, row, FATES.get(fate, fate), label, []])
            if message:
                line[-1].append([cell, message])
        sheet.report = list(lines.values())
        sheet.save(update_fields=["report"])


class Migration(migrations.Migration):
    dependencies = [("licensing", "0002_imported_rows")]

    operations = [
        migrations.AddField("bankline", "bank_figures", models.JSONField(blank=True, default=dict)),
        migrations.AddField("historicalbankline", "bank_figures", models.JSONField(blank=True, default=dict)),
        migrations.AlterModelOptions(
            "historicaloversight",
            {
                "get_latest_by": ("history_date", "history_id"),
                "ordering": ("-history_date", "-history_id"),
                "verbose_name": "historical Oversight of the body",
                "verbose_name_plural": "historical Oversight of the bodys",
            },
        ),
        migrations.AlterModelOptions("oversight", {"ordering": ["-on", "-pk"], "verbose_name": "Oversight of the body"}),
        migrations.RunPython(convert, migrations.RunPython.noop, elidable=True),
    ]
