"""The real settings, in a process where Pango is not found if HIDE_PANGO is set."""

import os

import cffi

from prefireplan.settings import *  # noqa: F403

_dlopen = cffi.FFI.dlopen

if "HIDE_PANGO" in os.environ:
    cffi.FFI.dlopen = lambda ffi, name, flags=0: _dlopen(
        ffi, name.replace("pango", "absent"), flags
    )
