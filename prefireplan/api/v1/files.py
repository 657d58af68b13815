"""How the reference describes a reply that is a file."""

from typing import Any


def file_reply(media_type: str) -> dict[str, Any]:
    content = {media_type: {"schema": {"type": "string", "format": "binary"}}}
    return {"responses": {200: {"description": "The file", "content": content}}}


PDF_REPLY = file_reply("application/pdf")
