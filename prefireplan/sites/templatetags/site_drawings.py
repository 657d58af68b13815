"""Drawings for templates."""

from django import template
from django.utils.safestring import SafeString

from prefireplan.buildings.models import FDC, Building, Hazard
from prefireplan.sites.drawing import attachment_svg, site_svg
from prefireplan.sites.facts import AttachmentFacts, Page, site_facts
from prefireplan.sites.models import Attachment

register = template.Library()


@register.simple_tag
def building_drawing(building: Building) -> SafeString:
    """The building as its records stand, without the hydrants that only a plan chooses."""
    fdcs = FDC.objects.active().filter(building=building)
    hazards = Hazard.objects.active().filter(building=building)
    return site_svg(site_facts([building], fdcs, hazards)[building.pk])


@register.simple_tag
def attachments_of(building: Building) -> list[Attachment]:
    return list(Attachment.objects.active().filter(building=building))


@register.simple_tag
def attachment_page(attachment: AttachmentFacts, page: Page, pdf: object = False) -> SafeString:
    return attachment_svg(attachment, page, f"upload:{page.name}" if pdf else attachment.url(page))
