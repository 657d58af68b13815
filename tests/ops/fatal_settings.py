"""The real settings, in a process that is killed the moment it has run the SQL in DIE_AFTER."""

import os
import signal

from django.db.backends.signals import connection_created

from prefireplan.settings import *  # noqa: F403


def _die_after(execute, sql, params, many, context):
    result = execute(sql, params, many, context)
    if sql.startswith(os.environ["DIE_AFTER"]):
        os.kill(os.getpid(), signal.SIGKILL)
    return result


def _arm(connection, **_):
    connection.execute_wrappers.append(_die_after)


if "DIE_AFTER" in os.environ:
    connection_created.connect(_arm)
