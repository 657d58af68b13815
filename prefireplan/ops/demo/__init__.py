"""A fictional town, with dates relative to today, that shows every state a plan can be in."""

from prefireplan.department.models import Role

PASSWORD = "fictional-town"
USERNAMES = {
    Role.ADMIN: "admin",
    Role.PREVENTION: "prevention",
    Role.APPROVER: "approver",
    Role.OFFICER: "officer",
    Role.READ_ONLY: "crew",
}
LOGINS = [(username, PASSWORD, str(role.label)) for role, username in USERNAMES.items()]
