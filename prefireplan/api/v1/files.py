"""How the reference describes a reply that is a file."""

from typing import Any


def file_reply(*media_types: str) -> dict[str, Any]:
    content = {kind: {"schema": {"type": "string", "format": "binary"}} for kind in media_types}
    return {"responses": {200: {"description": "The file", "content": content}}}


PDF_REPLY = file_reply("application/pdf")
