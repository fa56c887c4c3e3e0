import logging

from django.contrib.sessions.backends import db
from django.contrib.sessions.backends.base import UpdateError

from apps.core.storage.folder import is_lack_of_space

logger = logging.getLogger(__name__)


class SessionStore(db.SessionStore):
    def save(self, must_create: bool = False) -> None:
        """It is saved after the view has committed. Django would answer that work with 400, as a bad request."""
        try:
            super().save(must_create)
        except UpdateError as error:
            if not is_lack_of_space(error.__context__):
                raise
            logger.error("A session was not saved for lack of space.")
