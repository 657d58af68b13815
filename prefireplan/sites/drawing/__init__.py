"""Site drawings and marked-up floor plans as SVG, from facts alone."""

from .floor_plan import attachment_svg
from .inputs import SiteHydrant, SiteLay
from .site import site_svg

__all__ = ["SiteHydrant", "SiteLay", "attachment_svg", "site_svg"]
