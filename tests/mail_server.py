"""A real SMTP server on loopback, which keeps the id of each mail that it takes."""

from contextlib import contextmanager
from email import message_from_bytes

from aiosmtpd.controller import Controller

from tests.servers import PATIENCE_S, free_port


class Inbox:
    def __init__(self):
        self.ids, self.port = [], free_port()
        self.answer_to_recipient = self.answer_to_mail = "250 OK"
        self.hangs_up = False

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.answer_to_recipient

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if self.answer_to_mail.startswith("250"):
            self.ids.append(message_from_bytes(envelope.content)["Message-ID"].strip())
        if self.hangs_up:
            server.transport.abort()
        return self.answer_to_mail


@contextmanager
def mail_server():
    inbox = Inbox()
    server = Controller(inbox, "127.0.0.1", inbox.port, server_hostname="localhost", ready_timeout=PATIENCE_S)
    server.start()
    try:
        yield inbox
    finally:
        server.stop()
