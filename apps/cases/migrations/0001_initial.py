import apps.core.forms.fields
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('core', '0001_initial'),
        ('facilities', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Case',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('lat', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(-90), django.core.validators.MaxValueValidator(90)], verbose_name='Latitude')),
                ('lon', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(-180), django.core.validators.MaxValueValidator(180)], verbose_name='Longitude')),
                ('number', models.CharField(editable=False, max_length=20, verbose_name='Case number')),
                ('title', models.CharField(blank=True, help_text="Leave it empty to name the case after its source. Never put a complainant's name here.", max_length=200, verbose_name='Title of the case')),
                ('source_kind', models.CharField(choices=[('business', 'Business site'), ('daily_life', 'Daily life'), ('open_burning', 'Open burning'), ('waterway', 'Waterway'), ('unknown', 'Unknown')], default='unknown', max_length=20, verbose_name='Kind of source')),
                ('address', models.CharField(blank=True, max_length=200, verbose_name='Place of the source')),
                ('state', models.CharField(choices=[('open', 'Open'), ('closed', 'Closed'), ('transferred', 'Transferred'), ('merged', 'Merged')], default='open', editable=False, max_length=20, verbose_name='State')),
                ('opened_on', models.DateField(verbose_name='Opened on')),
                ('ended_on', models.DateField(blank=True, null=True, verbose_name='Ended on')),
                ('ended_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('outcome', models.CharField(blank=True, choices=[('improved', 'The source made improvements'), ('stopped', 'The source stopped or moved away'), ('settled', 'The parties settled it'), ('no_breach', 'Within the standards, and this was explained'), ('not_confirmed', 'No odor or source could be confirmed'), ('withdrawn', 'The complaint was withdrawn'), ('other', 'Something else')], max_length=20, verbose_name='Outcome')),
                ('resident_message', models.TextField(blank=True, help_text='They read this on their private page. Leave out anything that the operator told in confidence.', max_length=4000, verbose_name='Message to the complainants')),
                ('transferred_to', models.CharField(blank=True, max_length=200, verbose_name='Transferred to')),
                ('assignee', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='cases', to=settings.AUTH_USER_MODEL, verbose_name='Officer in charge')),
                ('facility', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='cases', to='facilities.facility', verbose_name='Facility')),
                ('merged_into', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='merged', to='cases.case')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('transferred_from', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='cases.case')),
            ],
            options={
                'verbose_name': 'Case',
                'ordering': ['-opened_on', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Deadline',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('key', models.CharField(max_length=100)),
                ('title', models.JSONField()),
                ('due_on', models.DateField(verbose_name='Due on')),
                ('url', models.CharField(blank=True, max_length=200)),
                ('met_on', models.DateField(blank=True, null=True)),
                ('case', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='deadlines', to='cases.case')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Deadline',
                'ordering': ['due_on', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='HistoricalCase',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('lat', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(-90), django.core.validators.MaxValueValidator(90)], verbose_name='Latitude')),
                ('lon', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(-180), django.core.validators.MaxValueValidator(180)], verbose_name='Longitude')),
                ('number', models.CharField(editable=False, max_length=20, verbose_name='Case number')),
                ('title', models.CharField(blank=True, help_text="Leave it empty to name the case after its source. Never put a complainant's name here.", max_length=200, verbose_name='Title of the case')),
                ('source_kind', models.CharField(choices=[('business', 'Business site'), ('daily_life', 'Daily life'), ('open_burning', 'Open burning'), ('waterway', 'Waterway'), ('unknown', 'Unknown')], default='unknown', max_length=20, verbose_name='Kind of source')),
                ('address', models.CharField(blank=True, max_length=200, verbose_name='Place of the source')),
                ('state', models.CharField(choices=[('open', 'Open'), ('closed', 'Closed'), ('transferred', 'Transferred'), ('merged', 'Merged')], default='open', editable=False, max_length=20, verbose_name='State')),
                ('opened_on', models.DateField(verbose_name='Opened on')),
                ('ended_on', models.DateField(blank=True, null=True, verbose_name='Ended on')),
                ('ended_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('outcome', models.CharField(blank=True, choices=[('improved', 'The source made improvements'), ('stopped', 'The source stopped or moved away'), ('settled', 'The parties settled it'), ('no_breach', 'Within the standards, and this was explained'), ('not_confirmed', 'No odor or source could be confirmed'), ('withdrawn', 'The complaint was withdrawn'), ('other', 'Something else')], max_length=20, verbose_name='Outcome')),
                ('resident_message', models.TextField(blank=True, help_text='They read this on their private page. Leave out anything that the operator told in confidence.', max_length=4000, verbose_name='Message to the complainants')),
                ('transferred_to', models.CharField(blank=True, max_length=200, verbose_name='Transferred to')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('assignee', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Officer in charge')),
                ('facility', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='facilities.facility', verbose_name='Facility')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('merged_into', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='cases.case')),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
                ('transferred_from', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='cases.case')),
            ],
            options={
                'verbose_name': 'historical Case',
                'verbose_name_plural': 'historical Cases',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalVisit',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('lat', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(-90), django.core.validators.MaxValueValidator(90)], verbose_name='Latitude')),
                ('lon', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(-180), django.core.validators.MaxValueValidator(180)], verbose_name='Longitude')),
                ('visited_at', models.DateTimeField(validators=[apps.core.forms.fields.not_in_future], verbose_name='Time of the visit')),
                ('intensity', models.PositiveSmallIntegerField(blank=True, choices=[(0, '0: No odor'), (1, '1: Barely noticeable'), (2, '2: Weak, but one can tell what it is'), (3, '3: Easily noticed'), (4, '4: Strong'), (5, '5: Overpowering')], null=True, verbose_name='How strong it was')),
                ('smell', models.CharField(blank=True, max_length=200, verbose_name='What it smelled of')),
                ('wind', models.CharField(blank=True, choices=[('calm', 'Calm: smoke rises straight'), ('light', 'Light: felt on the face'), ('moderate', 'Moderate: twigs move'), ('strong', 'Strong: branches sway')], max_length=10, verbose_name='Strength of the wind')),
                ('wind_from_deg', models.PositiveSmallIntegerField(blank=True, choices=[(0, 'North'), (45, 'North-east'), (90, 'East'), (135, 'South-east'), (180, 'South'), (225, 'South-west'), (270, 'West'), (315, 'North-west')], null=True, verbose_name='Wind blew from')),
                ('spoke_to', models.CharField(blank=True, help_text='For a complainant, write “the complainant”: every role can read this.', max_length=200, verbose_name='Whom you spoke to')),
                ('advice', models.TextField(blank=True, max_length=10000, verbose_name='What you advised')),
                ('findings', models.TextField(blank=True, max_length=10000, verbose_name='What else you found')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('case', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='cases.case')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Visit',
                'verbose_name_plural': 'historical Visits',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='Hold',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('key', models.CharField(max_length=100)),
                ('reason', models.JSONField()),
                ('url', models.CharField(blank=True, max_length=200)),
                ('case', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='holds', to='cases.case')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
        ),
        migrations.CreateModel(
            name='Visit',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('lat', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(-90), django.core.validators.MaxValueValidator(90)], verbose_name='Latitude')),
                ('lon', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(-180), django.core.validators.MaxValueValidator(180)], verbose_name='Longitude')),
                ('visited_at', models.DateTimeField(validators=[apps.core.forms.fields.not_in_future], verbose_name='Time of the visit')),
                ('intensity', models.PositiveSmallIntegerField(blank=True, choices=[(0, '0: No odor'), (1, '1: Barely noticeable'), (2, '2: Weak, but one can tell what it is'), (3, '3: Easily noticed'), (4, '4: Strong'), (5, '5: Overpowering')], null=True, verbose_name='How strong it was')),
                ('smell', models.CharField(blank=True, max_length=200, verbose_name='What it smelled of')),
                ('wind', models.CharField(blank=True, choices=[('calm', 'Calm: smoke rises straight'), ('light', 'Light: felt on the face'), ('moderate', 'Moderate: twigs move'), ('strong', 'Strong: branches sway')], max_length=10, verbose_name='Strength of the wind')),
                ('wind_from_deg', models.PositiveSmallIntegerField(blank=True, choices=[(0, 'North'), (45, 'North-east'), (90, 'East'), (135, 'South-east'), (180, 'South'), (225, 'South-west'), (270, 'West'), (315, 'North-west')], null=True, verbose_name='Wind blew from')),
                ('spoke_to', models.CharField(blank=True, help_text='For a complainant, write “the complainant”: every role can read this.', max_length=200, verbose_name='Whom you spoke to')),
                ('advice', models.TextField(blank=True, max_length=10000, verbose_name='What you advised')),
                ('findings', models.TextField(blank=True, max_length=10000, verbose_name='What else you found')),
                ('case', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='visits', to='cases.case')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Visit',
                'ordering': ['-visited_at'],
            },
        ),
        migrations.CreateModel(
            name='Entry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('kind', models.CharField(choices=[('event', 'Event'), ('note', 'Note'), ('call', 'Call'), ('visit', 'Visit')], default='event', max_length=10)),
                ('at', models.DateTimeField()),
                ('has_time', models.BooleanField(default=True)),
                ('summary', models.JSONField()),
                ('body', models.TextField(blank=True)),
                ('url', models.CharField(blank=True, max_length=200)),
                ('attachments', models.ManyToManyField(blank=True, related_name='+', to='core.attachment')),
                ('by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('case', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='entries', to='cases.case')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('visit', models.OneToOneField(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='entry', to='cases.visit')),
            ],
            options={
                'verbose_name': 'Timeline entry',
                'ordering': ['-at', '-pk'],
            },
        ),
        migrations.AddIndex(
            model_name='case',
            index=models.Index(fields=['organisation', '-opened_on', '-id'], name='cases_case_organis_8deded_idx'),
        ),
        migrations.AddIndex(
            model_name='case',
            index=models.Index(fields=['organisation', 'state', 'lat'], name='cases_case_organis_0b2bc7_idx'),
        ),
        migrations.AddIndex(
            model_name='case',
            index=models.Index(fields=['organisation', 'ended_at'], name='cases_case_organis_e41547_idx'),
        ),
        migrations.AddIndex(
            model_name='case',
            index=models.Index(fields=['organisation', 'state', '-opened_on', '-id'], name='cases_case_organis_dbc627_idx'),
        ),
        migrations.AddConstraint(
            model_name='case',
            constraint=models.UniqueConstraint(fields=('organisation', 'number'), name='one_case_number'),
        ),
        migrations.AddIndex(
            model_name='deadline',
            index=models.Index(fields=['organisation', 'met_on', 'due_on'], name='cases_deadl_organis_bb8a68_idx'),
        ),
        migrations.AddConstraint(
            model_name='deadline',
            constraint=models.UniqueConstraint(fields=('case', 'key'), name='one_deadline_for_a_key'),
        ),
        migrations.AddConstraint(
            model_name='hold',
            constraint=models.UniqueConstraint(fields=('case', 'key'), name='one_hold_for_a_key'),
        ),
    ]
