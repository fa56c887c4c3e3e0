import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('core', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='HistoricalRouteStep',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('kind', models.CharField(blank=True, choices=[('guidance', 'Guidance'), ('report_demand', 'Demand for a report'), ('inspection_record', 'Inspection record'), ('recommendation', 'Recommendation'), ('explanation_notice', 'Notice to explain'), ('order', 'Order'), ('emergency_order', 'Emergency order'), ('request', 'Request to another authority'), ('referral', 'Referral to the police'), ('extension', 'Extension of a deadline'), ('withdrawal', 'Notice of withdrawal'), ('reply', 'Reply to a complainant'), ('contract', 'Paper about a contract')], max_length=30, verbose_name='Kind of paper')),
                ('position', models.PositiveSmallIntegerField()),
                ('title', models.CharField(max_length=100, verbose_name='Post on the route')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('approver', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Who approves')),
                ('deputy', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Deputy when absent')),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Step of an approval route',
                'verbose_name_plural': 'historical Step of an approval routes',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalStandingWording',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('kind', models.CharField(choices=[('guidance', 'Guidance'), ('report_demand', 'Demand for a report'), ('inspection_record', 'Inspection record'), ('recommendation', 'Recommendation'), ('explanation_notice', 'Notice to explain'), ('order', 'Order'), ('emergency_order', 'Emergency order'), ('request', 'Request to another authority'), ('referral', 'Referral to the police'), ('extension', 'Extension of a deadline'), ('withdrawal', 'Notice of withdrawal'), ('reply', 'Reply to a complainant'), ('contract', 'Paper about a contract')], max_length=30, verbose_name='Kind of paper')),
                ('japanese', models.TextField(blank=True, help_text='Added after the text of each new draft of this kind, exactly as you type it.', max_length=2000, verbose_name='Standing wording')),
                ('english', models.TextField(blank=True, help_text='For the English reference copy. Left empty, the copy shows the Japanese.', max_length=4000, verbose_name='The same in English')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'historical Standing wording',
                'verbose_name_plural': 'historical Standing wordings',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='HistoricalStationery',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(blank=True, editable=False)),
                ('letterhead', models.TextField(blank=True, help_text="Printed above the number on a letter's first page.", max_length=300, verbose_name='Letterhead')),
                ('contact', models.TextField(blank=True, help_text="Printed at the end. Left empty, it gives the office's name, address and telephone.", max_length=500, verbose_name='Contact box')),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(blank=True, db_constraint=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.organisation')),
                ('seal', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='core.attachment', verbose_name='Official seal')),
            ],
            options={
                'verbose_name': 'historical Letterhead and seal',
                'verbose_name_plural': 'historical Letterhead and seals',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='Letter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('search_text', models.TextField(blank=True, default='', editable=False)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('kind', models.CharField(choices=[('guidance', 'Guidance'), ('report_demand', 'Demand for a report'), ('inspection_record', 'Inspection record'), ('recommendation', 'Recommendation'), ('explanation_notice', 'Notice to explain'), ('order', 'Order'), ('emergency_order', 'Emergency order'), ('request', 'Request to another authority'), ('referral', 'Referral to the police'), ('extension', 'Extension of a deadline'), ('withdrawal', 'Notice of withdrawal'), ('reply', 'Reply to a complainant'), ('contract', 'Paper about a contract')], max_length=30, verbose_name='Kind of paper')),
                ('state', models.CharField(choices=[('draft', 'Draft'), ('submitted', 'Awaiting approval'), ('returned', 'Returned'), ('approved', 'Approved'), ('issued', 'Issued'), ('served', 'Served'), ('withdrawn', 'Withdrawn')], default='draft', max_length=10, verbose_name='State')),
                ('subject', models.CharField(blank=True, max_length=300, verbose_name='About')),
                ('content', models.JSONField()),
                ('standing_wording', models.JSONField(blank=True, help_text='As it was when the letter was drafted.', null=True)),
                ('digest', models.CharField(help_text='SHA-256 of the content: what an approval covers.', max_length=64)),
                ('is_confidential', models.BooleanField(default=False, help_text='It names a complainant.')),
                ('page_url', models.CharField(blank=True, help_text='The page of the record that it belongs to.', max_length=200)),
                ('evidence_url', models.CharField(blank=True, help_text='A panel that approvers see beside it.', max_length=200)),
                ('fiscal_year', models.PositiveSmallIntegerField(blank=True, null=True, verbose_name='Fiscal year')),
                ('serial', models.PositiveIntegerField(blank=True, null=True)),
                ('number', models.CharField(blank=True, max_length=100, verbose_name='Document number')),
                ('issued_on', models.DateField(blank=True, null=True, verbose_name='Day of issue')),
                ('frame', models.JSONField(blank=True, help_text='Letterhead, signer and contact, as they were at issue.', null=True)),
                ('served_on', models.DateField(blank=True, null=True, verbose_name='Day it was served')),
                ('service_method', models.CharField(blank=True, choices=[('hand', 'Handed over'), ('certified_post', 'Post, with proof of delivery'), ('post', 'Ordinary post'), ('electronic', 'Electronically'), ('public_notice', 'Public notice')], max_length=20, verbose_name='How it was served')),
                ('service_recipient', models.CharField(blank=True, max_length=100, verbose_name='Who received it')),
                ('service_reference', models.CharField(blank=True, max_length=100, verbose_name='Tracking or receipt number')),
                ('withdrawn_on', models.DateField(blank=True, null=True, verbose_name='Day of withdrawal')),
                ('withdrawal_reason', models.TextField(blank=True, verbose_name='Reason for withdrawing')),
                ('erased_at', models.DateTimeField(blank=True, null=True)),
                ('drafted_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Drafted by')),
                ('job', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='core.job')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('pdf', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.attachment')),
                ('seal', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.attachment')),
            ],
            options={
                'verbose_name': 'Letter',
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Event',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('action', models.CharField(choices=[('drafted', 'Drafted'), ('revised', 'Edited'), ('voided', 'Approval voided by the edit'), ('submitted', 'Sent for approval'), ('recalled', 'Taken back'), ('approved', 'Approved'), ('approved_as_deputy', 'Approved as deputy'), ('returned', 'Returned'), ('issued', 'Issued'), ('served', 'Service recorded'), ('withdrawn', 'Withdrawn')], max_length=20)),
                ('comment', models.TextField(blank=True)),
                ('digest', models.CharField(max_length=64)),
                ('by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('letter', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='events', to='letters.letter')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Approval',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('position', models.PositiveSmallIntegerField()),
                ('title', models.CharField(blank=True, max_length=100)),
                ('given_at', models.DateTimeField(null=True)),
                ('digest', models.CharField(blank=True, max_length=64)),
                ('approver', models.ForeignKey(help_text='Empty: any approver.', null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('deputy', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('given_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('letter', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='approvals', to='letters.letter')),
            ],
            options={
                'ordering': ['letter', 'position'],
            },
        ),
        migrations.CreateModel(
            name='RouteStep',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('kind', models.CharField(blank=True, choices=[('guidance', 'Guidance'), ('report_demand', 'Demand for a report'), ('inspection_record', 'Inspection record'), ('recommendation', 'Recommendation'), ('explanation_notice', 'Notice to explain'), ('order', 'Order'), ('emergency_order', 'Emergency order'), ('request', 'Request to another authority'), ('referral', 'Referral to the police'), ('extension', 'Extension of a deadline'), ('withdrawal', 'Notice of withdrawal'), ('reply', 'Reply to a complainant'), ('contract', 'Paper about a contract')], max_length=30, verbose_name='Kind of paper')),
                ('position', models.PositiveSmallIntegerField()),
                ('title', models.CharField(max_length=100, verbose_name='Post on the route')),
                ('approver', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Who approves')),
                ('deputy', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL, verbose_name='Deputy when absent')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Step of an approval route',
                'ordering': ['kind', 'position'],
            },
        ),
        migrations.CreateModel(
            name='StandingWording',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('kind', models.CharField(choices=[('guidance', 'Guidance'), ('report_demand', 'Demand for a report'), ('inspection_record', 'Inspection record'), ('recommendation', 'Recommendation'), ('explanation_notice', 'Notice to explain'), ('order', 'Order'), ('emergency_order', 'Emergency order'), ('request', 'Request to another authority'), ('referral', 'Referral to the police'), ('extension', 'Extension of a deadline'), ('withdrawal', 'Notice of withdrawal'), ('reply', 'Reply to a complainant'), ('contract', 'Paper about a contract')], max_length=30, verbose_name='Kind of paper')),
                ('japanese', models.TextField(blank=True, help_text='Added after the text of each new draft of this kind, exactly as you type it.', max_length=2000, verbose_name='Standing wording')),
                ('english', models.TextField(blank=True, help_text='For the English reference copy. Left empty, the copy shows the Japanese.', max_length=4000, verbose_name='The same in English')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
            ],
            options={
                'verbose_name': 'Standing wording',
            },
        ),
        migrations.CreateModel(
            name='Stationery',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('letterhead', models.TextField(blank=True, help_text="Printed above the number on a letter's first page.", max_length=300, verbose_name='Letterhead')),
                ('contact', models.TextField(blank=True, help_text="Printed at the end. Left empty, it gives the office's name, address and telephone.", max_length=500, verbose_name='Contact box')),
                ('organisation', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.organisation')),
                ('seal', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.attachment', verbose_name='Official seal')),
            ],
            options={
                'verbose_name': 'Letterhead and seal',
            },
        ),
        migrations.AddIndex(
            model_name='letter',
            index=models.Index(fields=['organisation', 'state'], name='letters_let_organis_37e969_idx'),
        ),
        migrations.AddConstraint(
            model_name='letter',
            constraint=models.UniqueConstraint(fields=('organisation', 'fiscal_year', 'serial'), name='one_letter_a_number'),
        ),
        migrations.AddConstraint(
            model_name='letter',
            constraint=models.CheckConstraint(condition=models.Q(('served_on', None), models.Q(('pdf__isnull', False), ('served_on__gte', models.F('issued_on'))), _connector='OR'), name='letter_served_after_issue'),
        ),
        migrations.AddConstraint(
            model_name='approval',
            constraint=models.UniqueConstraint(fields=('letter', 'position'), name='one_approval_a_step'),
        ),
        migrations.AddConstraint(
            model_name='routestep',
            constraint=models.UniqueConstraint(fields=('organisation', 'kind', 'position'), name='one_route_step'),
        ),
        migrations.AddConstraint(
            model_name='standingwording',
            constraint=models.UniqueConstraint(fields=('organisation', 'kind'), name='one_wording_a_kind'),
        ),
        migrations.AddConstraint(
            model_name='stationery',
            constraint=models.UniqueConstraint(fields=('organisation',), name='one_stationery'),
        ),
    ]
