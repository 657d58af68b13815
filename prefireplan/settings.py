"""Settings, read from the environment. docs/running.md lists the variables."""

import secrets
from pathlib import Path

import django_stubs_ext
import environ

django_stubs_ext.monkeypatch()
env = environ.Env()

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates, static files and fixtures inside the package.
_INSTALLED = (_PACKAGE / "assets").is_dir()
ASSETS_DIR = _PACKAGE / "assets" if _INSTALLED else _PACKAGE.parent
DATA_DIR = Path(env.str("PREFIREPLAN_DATA_DIR", str(ASSETS_DIR / "data"))).resolve()
DATA_DIR.mkdir(parents=True, exist_ok=True)
if not (DATA_DIR / "secret_key").exists():
    (DATA_DIR / "secret_key").write_text(secrets.token_urlsafe(64))
SECRET_KEY = (DATA_DIR / "secret_key").read_text()
DEBUG = False
ALLOWED_HOSTS = env.list("PREFIREPLAN_HOSTS", default=["127.0.0.1", "localhost"])

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_filters",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
    "simple_history",
    "ninja",
    "calcs",
    "prefireplan.core",
    "prefireplan.department",
    "prefireplan.water",
    "prefireplan.buildings",
    "prefireplan.sites",
    "prefireplan.plans",
    "prefireplan.binders",
    "prefireplan.briefing",
    "prefireplan.drills",
    "prefireplan.exchange",
    "prefireplan.maps",
    "prefireplan.rig",
    "prefireplan.api",
    "prefireplan.ops",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]
ROOT_URLCONF = "prefireplan.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "prefireplan.core.access.abilities_context",
            ],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

DATABASES = {"default": env.db_url("DATABASE_URL", f"sqlite:///{DATA_DIR}/prefireplan.sqlite3")}
if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

AUTH_USER_MODEL = "department.User"
LOGIN_URL = LOGOUT_REDIRECT_URL = "department:login"
LOGIN_REDIRECT_URL = "/"

TIME_ZONE = env.str("PREFIREPLAN_TIME_ZONE", "UTC")
USE_I18N = False
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DATA_DIR / "uploads"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"stderr": {"class": "logging.StreamHandler", "level": "WARNING"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
}
