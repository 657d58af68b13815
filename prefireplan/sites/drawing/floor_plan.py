"""A page of an attachment, with the symbols marked on it."""

from django.utils.safestring import SafeString

from prefireplan.sites.drawing import svg
from prefireplan.sites.drawing.board import Board
from prefireplan.sites.drawing.tags import pin, place_tag, urgency
from prefireplan.sites.facts import AttachmentFacts, Page
from prefireplan.sites.geometry import Box

# These make tags print about as large as on the site drawing. Photos print two across.
LONG_SIDE = 540
PHOTO_LONG_SIDE = 320
# A sliver of an image still needs room around it for its tags.
SHORTEST_SIDE = 160


def attachment_svg(attachment: AttachmentFacts, page: Page, href: str) -> SafeString:
    """`href` is where the reader of the SVG finds the page's image."""
    long_side = PHOTO_LONG_SIDE if attachment.kind == "photo" else LONG_SIDE
    scale = long_side / max(page.width, page.height)
    size = page.width * scale, page.height * scale
    width, height = (round(max(side, SHORTEST_SIDE), 1) for side in size)
    frame = Box.at((width / 2, height / 2), *size)
    board = Board(Box(0, 0, width, height).grown(-1))
    marks = [
        (mark, (frame.left + mark.at[0] * size[0] / 100, frame.top + mark.at[1] * size[1] / 100))
        for mark in sorted(page.marks, key=urgency)
        if mark.at
    ]
    for mark, at in marks:
        pin(board, mark, at)
    crowded_out = [mark for mark, at in marks if not place_tag(board, mark, at)]
    image = svg.element(
        "image", href=href, x=frame.left, y=frame.top, width=frame.width, height=frame.height
    )
    parts = [image, *board.leaders, *board.labels]
    if crowded_out:
        note = f"No room to name {len(crowded_out)} of the dots"
        parts.append(svg.text(note, (width / 2, height + 6), 8))
        height += 12
    names = ", ".join(mark.text for mark in page.marks)
    description = attachment.caption + (f", marked with {names}" if names else "")
    return svg.document(parts, width, height, description)
