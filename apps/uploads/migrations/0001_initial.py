import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('cases', '0001_initial'),
        ('core', '0001_initial'),
        ('facilities', '0001_initial'),
        ('measurements', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='HistoricalUpload',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('measurer_json', models.JSONField(editable=False)),
                ('state', models.CharField(choices=[('preview', 'Not yet stored'), ('storing', 'Being stored'), ('stored', 'Stored'), ('discarded', 'Discarded'), ('undone', 'Undone')], default='preview', max_length=10, verbose_name='State')),
                ('columns', models.JSONField(blank=True, default=dict, editable=False)),
                ('names', models.JSONField(blank=True, default=dict, editable=False)),
                ('good_rows_only', models.BooleanField(default=False, verbose_name='Store the good rows, and leave out the others')),
                ('correction_reason', models.TextField(blank=True, max_length=1000, verbose_name='Why the stored results are corrected')),
                ('counts', models.JSONField(blank=True, default=dict, editable=False)),
                ('problems', models.JSONField(blank=True, default=list, editable=False)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('case', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='cases.case', verbose_name='Case')),
                ('facility', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='facilities.facility', verbose_name='Facility')),
                ('file', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.attachment')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('job', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.job')),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Uploaded sheet',
                'verbose_name_plural': 'historical Uploaded sheets',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='Upload',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('measurer_json', models.JSONField(editable=False)),
                ('state', models.CharField(choices=[('preview', 'Not yet stored'), ('storing', 'Being stored'), ('stored', 'Stored'), ('discarded', 'Discarded'), ('undone', 'Undone')], default='preview', max_length=10, verbose_name='State')),
                ('columns', models.JSONField(blank=True, default=dict, editable=False)),
                ('names', models.JSONField(blank=True, default=dict, editable=False)),
                ('good_rows_only', models.BooleanField(default=False, verbose_name='Store the good rows, and leave out the others')),
                ('correction_reason', models.TextField(blank=True, max_length=1000, verbose_name='Why the stored results are corrected')),
                ('counts', models.JSONField(blank=True, default=dict, editable=False)),
                ('problems', models.JSONField(blank=True, default=list, editable=False)),
                ('case', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='uploads', to='cases.case', verbose_name='Case')),
                ('facility', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='uploads', to='facilities.facility', verbose_name='Facility')),
                ('file', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.attachment')),
                ('job', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='core.job')),
                ('measurements', models.ManyToManyField(editable=False, related_name='uploads', to='measurements.measurement')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Uploaded sheet',
                'ordering': ['-pk'],
            },
        ),
    ]
