"""Zip files, opened within limits and never unpacked under their members' own names."""

import shutil
import zipfile
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from prefireplan.exchange import limits
from prefireplan.exchange.errors import Question, UnreadableFile


def checked_members(archive: zipfile.ZipFile) -> list[str]:
    """The files in an archive, without the hidden ones that a Mac adds."""
    members = archive.infolist()
    if len(members) > limits.ARCHIVE_MEMBERS:
        raise UnreadableFile(f"The archive holds more than {limits.ARCHIVE_MEMBERS:,} files.")
    if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
        size = limits.UNPACKED_BYTES // limits.MEGABYTE
        raise UnreadableFile(f"The file unpacks to more than {size} MB. Split it into parts.")
    if any(member.flag_bits & 1 for member in members):
        raise UnreadableFile("The archive has a password. Save a copy without one.")
    return [
        member.filename
        for member in members
        if not member.is_dir() and not PurePosixPath(member.filename).name.startswith(".")
    ]


def unpack(archive: zipfile.ZipFile, member: str, target: Path) -> Path:
    with archive.open(member) as source, target.open("wb") as copy:
        shutil.copyfileobj(source, copy)
    return target


def choose(names: Sequence[str], wanted: str, what: str) -> str:
    """The one sheet or member to read, asking when there are several."""
    if wanted:
        for name in names:
            spellings = (name, PurePosixPath(name).name, PurePosixPath(name).stem)
            if wanted.strip().casefold() in (each.strip().casefold() for each in spellings):
                return name
    elif len(names) == 1:
        return names[0]
    cause = f"There is no “{wanted}” in the file." if wanted else f"The file has several {what}."
    raise Question(f"{cause} Which one should be read?", "sheet", [(n, n) for n in names])
