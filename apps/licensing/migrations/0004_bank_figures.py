from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("licensing", "0003_reports_as_lines")]

    operations = [
        migrations.AddField(model_name=name, name="bank_figures", field=models.JSONField(blank=True, default=dict))
        for name in ("bankline", "historicalbankline")
    ]
