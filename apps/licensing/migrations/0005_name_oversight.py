from django.db import migrations


class Migration(migrations.Migration):

    dependencies = [
        ('licensing', '0004_bank_figures'),
    ]

    operations = [
        migrations.AlterModelOptions(
            name='historicaloversight',
            options={'get_latest_by': ('history_date', 'history_id'), 'ordering': ('-history_date', '-history_id'), 'verbose_name': 'historical Oversight of the body', 'verbose_name_plural': 'historical Oversight of the bodys'},
        ),
        migrations.AlterModelOptions(
            name='oversight',
            options={'ordering': ['-on', '-pk'], 'verbose_name': 'Oversight of the body'},
        ),
    ]
