import apps.facilities.industries
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('complaints', '0001_initial'),
        ('core', '0001_initial'),
        ('facilities', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='HistoricalImport',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('kind', models.CharField(choices=[('complaints', 'Complaints'), ('facilities', 'Facilities')], max_length=20, verbose_name='What the file holds')),
                ('name', models.CharField(editable=False, max_length=255)),
                ('state', models.CharField(choices=[('reading', 'Being read'), ('preview', 'Not yet imported'), ('storing', 'Being imported'), ('stored', 'Imported'), ('undoing', 'Being undone'), ('undone', 'Undone'), ('discarded', 'Discarded')], default='reading', max_length=10, verbose_name='State')),
                ('good_rows_only', models.BooleanField(default=False, verbose_name='Import the good rows, and leave out the others')),
                ('unended', models.CharField(blank=True, choices=[('finished', 'They were finished, on a day that is not known'), ('open', 'They are still in hand: put them among the complaints that wait for a case')], max_length=10, verbose_name='Complaints with no ending')),
                ('counts', models.JSONField(blank=True, default=dict, editable=False)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('file', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.attachment')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('job', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.job')),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Imported file',
                'verbose_name_plural': 'historical Imported files',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='Import',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('kind', models.CharField(choices=[('complaints', 'Complaints'), ('facilities', 'Facilities')], max_length=20, verbose_name='What the file holds')),
                ('name', models.CharField(editable=False, max_length=255)),
                ('state', models.CharField(choices=[('reading', 'Being read'), ('preview', 'Not yet imported'), ('storing', 'Being imported'), ('stored', 'Imported'), ('undoing', 'Being undone'), ('undone', 'Undone'), ('discarded', 'Discarded')], default='reading', max_length=10, verbose_name='State')),
                ('good_rows_only', models.BooleanField(default=False, verbose_name='Import the good rows, and leave out the others')),
                ('unended', models.CharField(blank=True, choices=[('finished', 'They were finished, on a day that is not known'), ('open', 'They are still in hand: put them among the complaints that wait for a case')], max_length=10, verbose_name='Complaints with no ending')),
                ('counts', models.JSONField(blank=True, default=dict, editable=False)),
                ('file', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.attachment')),
                ('job', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='core.job')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Imported file',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Findings',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('answers_json', models.JSONField(default=dict)),
                ('rows_done', models.PositiveIntegerField(default=0)),
                ('rows_in_all', models.PositiveIntegerField(default=0)),
                ('refusal', models.JSONField(blank=True, null=True)),
                ('is_table', models.BooleanField(default=False)),
                ('columns', models.JSONField(default=list)),
                ('values', models.JSONField(default=list)),
                ('questions', models.JSONField(default=dict)),
                ('sample', models.JSONField(default=list)),
                ('problems', models.JSONField(default=list)),
                ('notes', models.JSONField(default=list)),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('batch', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='findings', to='imports.import')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Chunk',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('packed', models.BinaryField()),
                ('report', models.BinaryField(default=b'')),
                ('is_stored', models.BooleanField(default=False)),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('batch', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='chunks', to='imports.import')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='ImportedComplaint',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('sheet', models.TextField(blank=True)),
                ('row', models.PositiveIntegerField()),
                ('fingerprint', models.BigIntegerField(db_index=True)),
                ('number_print', models.BigIntegerField(blank=True, db_index=True, null=True)),
                ('industry', models.CharField(blank=True, choices=apps.facilities.industries.industry_choices, max_length=30, verbose_name='Industry')),
                ('is_repeat', models.BooleanField(default=False, verbose_name='A further complaint about an unsettled source')),
                ('first_visit_on', models.DateField(blank=True, null=True, verbose_name='Day of the first visit')),
                ('ended_on', models.DateField(blank=True, null=True, verbose_name='Ended on')),
                ('outcome', models.CharField(blank=True, choices=[('improved', 'The source made improvements'), ('stopped', 'The source stopped or moved away'), ('settled', 'The parties settled it'), ('no_breach', 'Within the standards, and this was explained'), ('not_confirmed', 'No odor or source could be confirmed'), ('withdrawn', 'The complaint was withdrawn'), ('other', 'Something else')], max_length=20, verbose_name='Outcome')),
                ('inspections', models.PositiveSmallIntegerField(default=0, verbose_name='Inspections')),
                ('reports_demanded', models.PositiveSmallIntegerField(default=0, verbose_name='Reports demanded')),
                ('measurements', models.PositiveSmallIntegerField(default=0, verbose_name='Measurements')),
                ('exceedances', models.PositiveSmallIntegerField(default=0, verbose_name='Over the standard')),
                ('guidance', models.PositiveSmallIntegerField(default=0, verbose_name='Guidance')),
                ('recommendations', models.PositiveSmallIntegerField(default=0, verbose_name='Recommendations')),
                ('orders', models.PositiveSmallIntegerField(default=0, verbose_name='Orders')),
                ('batch', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='complaints', to='imports.import')),
                ('complaint', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='imported', to='complaints.complaint')),
                ('facility', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='facilities.facility', verbose_name='Facility')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Imported complaint',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='ImportedFacility',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('sheet', models.TextField(blank=True)),
                ('row', models.PositiveIntegerField()),
                ('fingerprint', models.BigIntegerField(db_index=True)),
                ('batch', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='facilities', to='imports.import')),
                ('facility', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='facilities.facility')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'abstract': False,
            },
        ),
    ]
