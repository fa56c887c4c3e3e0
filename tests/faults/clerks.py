"""Staff at work over HTTP. Each notes what the server acknowledged, and sends again what it did not."""

import hashlib
import re
import time
from collections import Counter
from datetime import datetime, timedelta
from itertools import count
from threading import Event
from zoneinfo import ZoneInfo

import requests

from tests.servers import PATIENCE_S
from tests.uploads.sheets import boundary, sheet

CSRF_TOKEN = "a" * 32
ITEMS = ("アンモニア", "硫化水素", "トルエン")
MEASURER = {"measurer.name": "見本分析センター", "measurer.qualification": "own-staff"}
PAUSE_S = 0.3


class Clerks:
    def __init__(self, url, staff):
        self.url, self.staff = url, staff
        self.acknowledged = {"complaints": {}, "uploads": {}, "letters": {}}
        self.failures = Counter()
        self.closing = Event()
        self.serials = count(1)

    def keep_at(self, work):
        while not self.closing.wait(PAUSE_S):
            work()

    def call(self, method, path, who="officer", key=None, **options):
        """Tries until the server answers for itself."""
        headers = {"X-CSRFToken": CSRF_TOKEN, "Idempotency-Key": key, "Accept-Language": "en"}
        cookies = {"csrftoken": CSRF_TOKEN, "sessionid": self.staff[who]}
        give_up_at = time.monotonic() + PATIENCE_S
        while time.monotonic() < give_up_at:
            try:
                with requests.Session() as browser:
                    browser.trust_env = False
                    sent = {"headers": headers, "cookies": cookies, "timeout": 60, "allow_redirects": False}
                    answer = browser.request(method, self.url + path, **sent, **options)
                if answer.status_code < 500 and answer.status_code != 429:
                    return answer
                self.failures[str(answer.status_code)] += 1
            except requests.RequestException:
                self.failures["no answer"] += 1
            time.sleep(PAUSE_S)
        raise TimeoutError(f"{method} {path} kept failing")

    def api(self, method, path, **options):
        answer = self.call(method, f"/api/v1/{path}", **options)
        assert answer.ok, (path, answer.status_code, answer.text)
        return answer.json()

    def log_a_complaint(self):
        serial = next(self.serials)
        resident = {"name": f"住民 {serial}", "email": f"resident{serial}@example.org"}
        fields = {
            "description": f"苦情 {serial}",
            "smell": "rotten_fish",
            "address": "本町1-2",
            "complainant": resident,
        }
        logged = self.api("POST", "complaints/", key=str(serial), json=fields | {"channel": "phone"})
        self.acknowledged["complaints"][logged["id"]] = [logged["number"], fields["description"]]
        return logged["id"]

    def upload_a_sheet(self):
        at = datetime(2025, 6, 1, tzinfo=ZoneInfo("Asia/Tokyo")) + timedelta(hours=next(self.serials))
        content = sheet(*(boundary(item, at=f"{at:%Y/%m/%d %H:%M}", facility="") for item in ITEMS))
        fields = {"facility": self.staff["facility"], **MEASURER}
        upload = self.api("POST", "uploads/", data=fields, files={"file": ("results.csv", content)})
        self.api("POST", f"uploads/{upload['id']}/confirm/", json={})
        self.acknowledged["uploads"][upload["id"]] = hashlib.sha256(content).hexdigest()

    def issue_a_letter(self):
        drafting = f"/complaints/{self.log_a_complaint()}/replies/new/"
        page = self.call("POST", drafting, data={"findings": "現地を確認しました。"}).headers["Location"]
        letter_id = re.search(r"/letters/(\d+)/", self.call("GET", page).text)[1]

        def require(state):
            """A step that is sent again may be refused as already taken, so the letter's own state is the answer."""
            letter = self.api("GET", f"letters/{letter_id}/")
            assert letter["state"] == state, letter
            return letter

        self.call("POST", f"{page}letter/submit/", data={"sent": "1"})
        digest = require("submitted")["digest"]
        self.call("POST", f"/api/v1/letters/{letter_id}/approve/", who="approver", json={"digest": digest})
        require("approved")
        self.call("POST", f"{page}letter/issue/", data={"on": datetime.now(ZoneInfo("Asia/Tokyo")).date().isoformat()})
        self.acknowledged["letters"][letter_id] = require("issued")["number"]
