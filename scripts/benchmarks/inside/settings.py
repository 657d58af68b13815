"""The real settings, plus an empty page and a count of each request's queries."""

from prefireplan import settings
from prefireplan.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.inside.site"
MIDDLEWARE = ["benchmarks.inside.site.count_queries", *settings.MIDDLEWARE]
