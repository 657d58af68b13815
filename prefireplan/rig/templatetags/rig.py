from django import template

from prefireplan.rig.owners import owner_of

register = template.Library()
register.filter("device_owner", owner_of)
