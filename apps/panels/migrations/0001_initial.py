import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('core', '0001_initial'),
        ('measurements', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='HistoricalPanelist',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('name', models.CharField(max_length=100, verbose_name='Full name')),
                ('born_on', models.DateField(verbose_name='Date of birth')),
                ('affiliation', models.CharField(blank=True, max_length=200, verbose_name='Section or employer')),
                ('is_active', models.BooleanField(default=True, verbose_name='Available for panel tests')),
                ('valid_until', models.DateField(blank=True, editable=False, null=True, verbose_name='Screening valid until')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Panelist',
                'verbose_name_plural': 'historical Panelists',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalPanelTest',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('outside_sample', models.CharField(blank=True, editable=False, max_length=500)),
                ('outside_url', models.CharField(blank=True, editable=False, max_length=200)),
                ('method', models.CharField(choices=[('ambient', 'Triangle bag method, ambient air'), ('outlet', 'Triangle bag method, outlet gas'), ('water', 'Triangle flask method, effluent')], max_length=10, verbose_name='Method')),
                ('tested_on', models.DateField(verbose_name='Day of the test')),
                ('measurer', models.JSONField(editable=False)),
                ('state', models.CharField(choices=[('between', 'Between sets'), ('preparing', 'Preparing a set'), ('answering', 'Taking answers'), ('finished', 'Finished'), ('stopped', 'Stopped')], default='preparing', max_length=10, verbose_name='State')),
                ('why_stopped', models.JSONField(blank=True, editable=False, null=True)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('measurement', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='measurements.measurement')),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
                ('sample', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='measurements.sample', verbose_name='Sample')),
            ],
            options={
                'verbose_name': 'historical Panel test',
                'verbose_name_plural': 'historical Panel tests',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='Panelist',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('name', models.CharField(max_length=100, verbose_name='Full name')),
                ('born_on', models.DateField(verbose_name='Date of birth')),
                ('affiliation', models.CharField(blank=True, max_length=200, verbose_name='Section or employer')),
                ('is_active', models.BooleanField(default=True, verbose_name='Available for panel tests')),
                ('valid_until', models.DateField(blank=True, editable=False, null=True, verbose_name='Screening valid until')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Panelist',
                'ordering': ['name', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='HistoricalScreening',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('screened_on', models.DateField(verbose_name='Day of the screening')),
                ('missed', models.JSONField(blank=True, default=list, help_text='Keys of the standard odors that were missed.')),
                ('retests', models.JSONField(blank=True, default=list, help_text='Whether each retest of the one miss was right.')),
                ('examiner', models.CharField(blank=True, max_length=100, verbose_name='Examiner')),
                ('is_struck_out', models.BooleanField(default=False, verbose_name='Struck out')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
                ('panelist', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='panels.panelist')),
            ],
            options={
                'verbose_name': 'historical Screening',
                'verbose_name_plural': 'historical Screenings',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='PanelTest',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('outside_sample', models.CharField(blank=True, editable=False, max_length=500)),
                ('outside_url', models.CharField(blank=True, editable=False, max_length=200)),
                ('method', models.CharField(choices=[('ambient', 'Triangle bag method, ambient air'), ('outlet', 'Triangle bag method, outlet gas'), ('water', 'Triangle flask method, effluent')], max_length=10, verbose_name='Method')),
                ('tested_on', models.DateField(verbose_name='Day of the test')),
                ('measurer', models.JSONField(editable=False)),
                ('state', models.CharField(choices=[('between', 'Between sets'), ('preparing', 'Preparing a set'), ('answering', 'Taking answers'), ('finished', 'Finished'), ('stopped', 'Stopped')], default='preparing', max_length=10, verbose_name='State')),
                ('why_stopped', models.JSONField(blank=True, editable=False, null=True)),
                ('measurement', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='panel_test', to='measurements.measurement')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('sample', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='panel_tests', to='measurements.sample', verbose_name='Sample')),
            ],
            options={
                'verbose_name': 'Panel test',
                'ordering': ['-tested_on', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Screening',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('screened_on', models.DateField(verbose_name='Day of the screening')),
                ('missed', models.JSONField(blank=True, default=list, help_text='Keys of the standard odors that were missed.')),
                ('retests', models.JSONField(blank=True, default=list, help_text='Whether each retest of the one miss was right.')),
                ('examiner', models.CharField(blank=True, max_length=100, verbose_name='Examiner')),
                ('is_struck_out', models.BooleanField(default=False, verbose_name='Struck out')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('panelist', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='screenings', to='panels.panelist')),
            ],
            options={
                'verbose_name': 'Screening',
                'ordering': ['-screened_on', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Seat',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('number', models.PositiveSmallIntegerField()),
                ('name', models.CharField(max_length=100)),
                ('born_on', models.DateField()),
                ('screened_on', models.DateField()),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('panelist', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='seats', to='panels.panelist')),
                ('test', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='seats', to='panels.paneltest')),
            ],
            options={
                'ordering': ['number'],
            },
        ),
        migrations.CreateModel(
            name='Trial',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('set_number', models.PositiveSmallIntegerField()),
                ('dilution', models.PositiveIntegerField()),
                ('odor_bag', models.PositiveSmallIntegerField()),
                ('chosen_bag', models.PositiveSmallIntegerField(blank=True, null=True)),
                ('answered_at', models.DateTimeField(blank=True, null=True)),
                ('entered_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('seat', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='trials', to='panels.seat')),
                ('test', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='trials', to='panels.paneltest')),
            ],
            options={
                'ordering': ['set_number', 'seat__number'],
            },
        ),
        migrations.AddConstraint(
            model_name='paneltest',
            constraint=models.UniqueConstraint(condition=models.Q(('state__in', ['between', 'preparing', 'answering'])), fields=('sample',), name='one_running_panel_test_for_each_sample'),
        ),
        migrations.AddConstraint(
            model_name='seat',
            constraint=models.UniqueConstraint(fields=('test', 'number'), name='one_panelist_in_each_seat'),
        ),
        migrations.AddConstraint(
            model_name='trial',
            constraint=models.UniqueConstraint(fields=('seat', 'set_number'), name='one_trial_a_set_for_each_seat'),
        ),
    ]
