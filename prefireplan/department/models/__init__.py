"""The department, its companies and its people."""

from .people import Role, User
from .settings import Department
from .units import Company, Shift, Station

__all__ = ["Company", "Department", "Role", "Shift", "Station", "User"]
