import apps.core.models.attachment
import apps.core.models.organisation
import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
    ]

    operations = [
        migrations.CreateModel(
            name='User',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('password', models.CharField(max_length=128, verbose_name='password')),
                ('last_login', models.DateTimeField(blank=True, null=True, verbose_name='last login')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('email', models.EmailField(max_length=254, unique=True, verbose_name='Email address')),
                ('name', models.CharField(max_length=100, verbose_name='Full name')),
                ('title', models.CharField(blank=True, max_length=100, verbose_name='Job title')),
                ('roles', models.JSONField(default=list, verbose_name='Roles')),
                ('language', models.CharField(choices=[('ja', '日本語'), ('en', 'English')], default='ja', max_length=2, verbose_name='Language')),
                ('is_active', models.BooleanField(default=True, verbose_name='May sign in')),
                ('access_reset_at', models.DateTimeField(blank=True, editable=False, null=True)),
            ],
            options={
                'verbose_name': 'Member of staff',
                'ordering': ['name', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='ApiToken',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=100, verbose_name='What it is for')),
                ('sha256', models.CharField(max_length=64, unique=True)),
                ('scopes', models.JSONField(default=list)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('expires_at', models.DateTimeField()),
                ('last_used_on', models.DateField(blank=True, null=True)),
                ('revoked_at', models.DateTimeField(blank=True, null=True)),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='tokens', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'API token',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Organisation',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('municipality', 'Municipality'), ('prefecture', 'Prefecture'), ('licensing_office', 'Licensing office'), ('laboratory', 'Laboratory')], default='municipality', max_length=20, verbose_name='Kind of organisation')),
                ('name', models.CharField(max_length=100, verbose_name='Name of the organisation')),
                ('code', models.SlugField(help_text='Letters, digits and hyphens. It is part of the address of the pages for residents.', unique=True, verbose_name='Short name for web addresses')),
                ('office', models.CharField(blank=True, max_length=100, verbose_name='Office in charge')),
                ('address', models.CharField(blank=True, max_length=200, verbose_name='Address')),
                ('phone', models.CharField(blank=True, max_length=30, verbose_name='Telephone')),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='Email address')),
                ('document_number_pattern', models.CharField(default='第{number}号', help_text='{number} is the serial number, which starts again each April. {era_year} is the fiscal year in the Japanese era, and {year} in the Western calendar.', max_length=60, validators=[apps.core.models.organisation.validate_number_pattern], verbose_name='Document-number pattern')),
                ('closes_at_year_end', models.BooleanField(default=True, verbose_name='Closed from 29 December to 3 January')),
                ('first_response_days', models.PositiveSmallIntegerField(default=3, help_text="The office's own target for a new case. The Act sets none.", verbose_name='Working days to a first response')),
                ('requires_second_factor', models.BooleanField(default=False, help_text='Whoever has none is led to set one up, and can open nothing else until then.', verbose_name='Everyone must sign in with a second factor')),
                ('idle_minutes', models.PositiveSmallIntegerField(default=30, help_text='From 5 to 480. Typing and clicking count as use.', validators=[django.core.validators.MinValueValidator(5), django.core.validators.MaxValueValidator(480)], verbose_name='Minutes without use before signing out')),
                ('runs_installation', models.BooleanField(default=False, editable=False)),
                ('is_demo', models.BooleanField(default=False, editable=False)),
                ('prefecture', models.ForeignKey(blank=True, help_text='For a town or village. A city designates its own areas.', limit_choices_to={'kind': 'prefecture'}, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='towns', to='core.organisation', verbose_name='Prefecture that designates its areas')),
            ],
            options={
                'verbose_name': 'Organisation',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Mayor',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('name', models.CharField(max_length=100, verbose_name='Full name')),
                ('acting_title', models.CharField(blank=True, help_text="Such as the deputy mayor's. Leave it empty for the mayor.", max_length=100, verbose_name='Own post, if acting for the mayor')),
                ('first_day', models.DateField(blank=True, help_text='Leave it empty if it was before your records begin.', null=True, verbose_name='First day')),
                ('last_day', models.DateField(blank=True, help_text='Leave it empty while in office.', null=True, verbose_name='Last day')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Mayor',
                'ordering': [models.OrderBy(models.F('first_day'), descending=True, nulls_last=True), '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Mail',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('recipient', models.EmailField(max_length=254)),
                ('subject', models.TextField()),
                ('body', models.TextField()),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Mail',
            },
        ),
        migrations.CreateModel(
            name='Job',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('task', models.CharField(max_length=200)),
                ('subject_type', models.CharField(max_length=60)),
                ('subject_id', models.PositiveBigIntegerField()),
                ('state', models.CharField(choices=[('waiting', 'Waiting'), ('running', 'Running'), ('done', 'Done'), ('failed', 'Failed')], db_index=True, default='waiting', max_length=10, verbose_name='State')),
                ('attempts', models.PositiveSmallIntegerField(default=0)),
                ('touched_at', models.DateTimeField(help_text='When it was last sent, started or finished.')),
                ('error', models.JSONField(blank=True, null=True)),
                ('started_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Background job',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='HistoricalUser',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('email', models.EmailField(db_index=True, max_length=254, verbose_name='Email address')),
                ('name', models.CharField(max_length=100, verbose_name='Full name')),
                ('title', models.CharField(blank=True, max_length=100, verbose_name='Job title')),
                ('roles', models.JSONField(default=list, verbose_name='Roles')),
                ('language', models.CharField(choices=[('ja', '日本語'), ('en', 'English')], default='ja', max_length=2, verbose_name='Language')),
                ('is_active', models.BooleanField(default=True, verbose_name='May sign in')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Member of staff',
                'verbose_name_plural': 'historical Member of staffs',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalOrganisation',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('kind', models.CharField(choices=[('municipality', 'Municipality'), ('prefecture', 'Prefecture'), ('licensing_office', 'Licensing office'), ('laboratory', 'Laboratory')], default='municipality', max_length=20, verbose_name='Kind of organisation')),
                ('name', models.CharField(max_length=100, verbose_name='Name of the organisation')),
                ('code', models.SlugField(help_text='Letters, digits and hyphens. It is part of the address of the pages for residents.', verbose_name='Short name for web addresses')),
                ('office', models.CharField(blank=True, max_length=100, verbose_name='Office in charge')),
                ('address', models.CharField(blank=True, max_length=200, verbose_name='Address')),
                ('phone', models.CharField(blank=True, max_length=30, verbose_name='Telephone')),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='Email address')),
                ('document_number_pattern', models.CharField(default='第{number}号', help_text='{number} is the serial number, which starts again each April. {era_year} is the fiscal year in the Japanese era, and {year} in the Western calendar.', max_length=60, validators=[apps.core.models.organisation.validate_number_pattern], verbose_name='Document-number pattern')),
                ('closes_at_year_end', models.BooleanField(default=True, verbose_name='Closed from 29 December to 3 January')),
                ('first_response_days', models.PositiveSmallIntegerField(default=3, help_text="The office's own target for a new case. The Act sets none.", verbose_name='Working days to a first response')),
                ('requires_second_factor', models.BooleanField(default=False, help_text='Whoever has none is led to set one up, and can open nothing else until then.', verbose_name='Everyone must sign in with a second factor')),
                ('idle_minutes', models.PositiveSmallIntegerField(default=30, help_text='From 5 to 480. Typing and clicking count as use.', validators=[django.core.validators.MinValueValidator(5), django.core.validators.MaxValueValidator(480)], verbose_name='Minutes without use before signing out')),
                ('runs_installation', models.BooleanField(default=False, editable=False)),
                ('is_demo', models.BooleanField(default=False, editable=False)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('prefecture', models.ForeignKey(blank=True, db_constraint=False, help_text='For a town or village. A city designates its own areas.', limit_choices_to={'kind': 'prefecture'}, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation', verbose_name='Prefecture that designates its areas')),
            ],
            options={
                'verbose_name': 'historical Organisation',
                'verbose_name_plural': 'historical Organisations',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalMayor',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('name', models.CharField(max_length=100, verbose_name='Full name')),
                ('acting_title', models.CharField(blank=True, help_text="Such as the deputy mayor's. Leave it empty for the mayor.", max_length=100, verbose_name='Own post, if acting for the mayor')),
                ('first_day', models.DateField(blank=True, help_text='Leave it empty if it was before your records begin.', null=True, verbose_name='First day')),
                ('last_day', models.DateField(blank=True, help_text='Leave it empty while in office.', null=True, verbose_name='Last day')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Mayor',
                'verbose_name_plural': 'historical Mayors',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalClosedDay',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('day', models.DateField(verbose_name='Date')),
                ('name', models.CharField(max_length=100, verbose_name='Name of the day')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Closed day',
                'verbose_name_plural': 'historical Closed days',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='Counter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('series', models.CharField(max_length=40)),
                ('fiscal_year', models.PositiveSmallIntegerField()),
                ('last', models.PositiveIntegerField(default=0)),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
        ),
        migrations.CreateModel(
            name='ClosedDay',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('day', models.DateField(verbose_name='Date')),
                ('name', models.CharField(max_length=100, verbose_name='Name of the day')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Closed day',
                'ordering': ['-day'],
            },
        ),
        migrations.CreateModel(
            name='AuditEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('action', models.CharField(choices=[('opened', 'Opened'), ('viewed', 'Saw personal details'), ('created', 'Created'), ('changed', 'Changed'), ('moved', 'Changed state'), ('exported', 'Exported'), ('removed', 'Removed'), ('erased', 'Erased'), ('signed_in', 'Signed in'), ('signed_out', 'Signed out'), ('refused', 'Sign-in refused')], max_length=20, verbose_name='Action')),
                ('subject_type', models.CharField(max_length=60)),
                ('subject_id', models.PositiveBigIntegerField()),
                ('summary', models.JSONField()),
                ('address', models.CharField(blank=True, max_length=50, verbose_name='Network address')),
                ('token_name', models.CharField(blank=True, max_length=100, verbose_name='API token')),
                ('actor', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Who')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'ordering': ['-created_at', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Attachment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('file', models.FileField(blank=True, upload_to=apps.core.models.attachment.storage_name)),
                ('name', models.CharField(max_length=255)),
                ('content_type', models.CharField(max_length=100)),
                ('size', models.PositiveBigIntegerField()),
                ('sha256', models.CharField(db_index=True, max_length=64)),
                ('removed_at', models.DateTimeField(blank=True, null=True)),
                ('uploaded_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'File',
                'ordering': ['pk'],
            },
        ),
        migrations.AddField(
            model_name='user',
            name='organisation',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='users', to='core.organisation'),
        ),
        migrations.CreateModel(
            name='ProviderAccount',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('issuer', models.CharField(max_length=255)),
                ('subject', models.CharField(max_length=255)),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='provider_accounts', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='SecondFactor',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('secret', models.CharField(max_length=64)),
                ('last_step', models.PositiveBigIntegerField()),
                ('recovery_hashes', models.JSONField(default=list)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('user', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='second_factor', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='Use',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(max_length=64)),
                ('counts_until', models.DateTimeField(db_index=True)),
            ],
            options={
                'indexes': [models.Index(fields=['key', 'counts_until'], name='core_use_key_b9f631_idx')],
            },
        ),
        migrations.AddConstraint(
            model_name='organisation',
            constraint=models.UniqueConstraint(condition=models.Q(('runs_installation', True)), fields=('runs_installation',), name='one_first_organisation'),
        ),
        migrations.AddConstraint(
            model_name='counter',
            constraint=models.UniqueConstraint(fields=('organisation', 'series', 'fiscal_year'), name='one_counter'),
        ),
        migrations.AddIndex(
            model_name='auditentry',
            index=models.Index(fields=['subject_type', 'subject_id'], name='core_audite_subject_817cab_idx'),
        ),
        migrations.AddIndex(
            model_name='auditentry',
            index=models.Index(fields=['organisation', '-created_at', '-id'], name='audit_newest_first'),
        ),
        migrations.AddConstraint(
            model_name='provideraccount',
            constraint=models.UniqueConstraint(fields=('issuer', 'subject'), name='one_user_for_a_subject'),
        ),
        migrations.AddConstraint(
            model_name='provideraccount',
            constraint=models.UniqueConstraint(fields=('issuer', 'user'), name='one_subject_for_a_user'),
        ),
    ]
