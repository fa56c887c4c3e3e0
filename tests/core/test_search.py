import random

import pytest
from django.db import connection

from apps.complaints.models import Complaint
from apps.complaints.services import privacy
from apps.core import bigrams
from apps.core.search import found, search_key
from apps.facilities.models import Facility
from tests.cases.factories import make_case
from tests.complaints.factories import RESIDENT, make_complaint

on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="about SQLite's own tables")
KEYS = ("search_text", "private_search_text", "case__search_text")


def names(organisation, query):
    rows = Facility.objects.filter(found(Facility, organisation.pk, query), organisation=organisation)
    return set(rows.values_list("name", flat=True))


def indexed(model, organisation, word):
    """What the index says, with no check of the rows."""
    return set(model.objects.filter(pk__in=bigrams.candidates(model, organisation.pk, word)))


def unsaved(organisation, *texts):
    rows = [Facility(organisation=organisation, name=name) for name in texts]
    for row in rows:
        row.fill_search_keys()
    return rows


def test_the_index_finds_just_what_a_scan_finds(city):
    dice, letters = random.Random(1), "豚舎𠮷髙ﾄンとAａ1-%_'\"*\\"
    texts = {"".join(dice.choices(letters, k=dice.randint(1, 9))) for _ in range(300)}
    Facility.objects.bulk_create(unsaved(city, *texts))
    for _ in range(80):
        words = ["".join(dice.choices(letters, k=dice.randint(1, 3))) for _ in range(dice.randint(1, 2))]
        expected = {text for text in texts if all(search_key(word) in search_key(text) for word in words)}
        assert names(city, " ".join(words)) == expected, words


def test_a_long_query_is_answered(city):
    name = "".join(map(chr, range(0x4E00, 0x4E00 + 150)))
    Facility.objects.bulk_create(unsaved(city, name))
    assert names(city, " ".join([name, *(name[at : at + 2] for at in range(100))])) == {name}
    assert names(city, name + "豚") == set()


def test_the_index_follows_every_kind_of_write(city, outsider):
    (row,) = Facility.objects.bulk_create(unsaved(city, "東豚舎"))
    assert indexed(Facility, city, "豚舎") == {row}
    assert indexed(Facility, outsider.organisation, "豚舎") == set()
    Facility.objects.update(search_text="西鶏舎")
    assert (indexed(Facility, city, "豚舎"), indexed(Facility, city, "鶏舎")) == (set(), {row})
    Facility.objects.all().delete()
    Facility.objects.bulk_create([Facility(pk=row.pk, organisation=city, name="x", search_text="x")])
    assert indexed(Facility, city, "鶏舎") == set()


def test_each_word_may_be_in_a_different_table(city):
    complaint = make_complaint(city, make_case(city, title="東豚舎"), description="夜間にひどい")
    make_complaint(city, description="夜間にひどい")
    assert list(Complaint.objects.filter(found(Complaint, city.pk, "豚舎 夜間", *KEYS))) == [complaint]
    assert not Complaint.objects.filter(found(Complaint, city.pk, "夜間", "search_text"))


def test_erasure_clears_the_index(city, administrator):
    complaint = make_complaint(city, contact=RESIDENT, description="綾小路です")
    neighbour = make_complaint(city, description="綾小路 花子さんの隣の豚舎")
    assert indexed(Complaint, city, "小路") == {complaint, neighbour}
    privacy.erase_person([complaint], by=administrator)
    assert (indexed(Complaint, city, "小路"), indexed(Complaint, city, "豚舎")) == (set(), {neighbour})


@on_sqlite
def test_erased_bigrams_leave_the_stored_blocks(city, administrator):
    def stored():
        with connection.cursor() as cursor:
            cursor.execute("SELECT block FROM complaints_complaint_bigrams_data")
            return b"".join(block for (block,) in cursor.fetchall())

    complaint = make_complaint(city, contact=RESIDENT, description="𠮷綾")
    # Neighbouring entries share their first digits.
    ending = str(bigrams.bigrams(city.pk, "𠮷綾")[0])[-9:].encode()
    assert ending in stored()
    privacy.erase_person([complaint], by=administrator)
    assert ending not in stored()


@on_sqlite
def test_an_index_whose_triggers_a_migration_dropped_is_built_again(city):
    with connection.cursor() as cursor:
        cursor.execute("DROP TRIGGER facilities_facility_bigrams_insert")
    Facility.objects.create(organisation=city, name="東豚舎")
    assert names(city, "豚舎") == set()
    bigrams.install(connection)
    assert names(city, "豚舎") == {"東豚舎"}
