"""Logging in, and adding and changing people."""

from typing import Any

from django import forms
from django.contrib.auth import forms as auth
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError

from prefireplan.core.forms import RecordForm, SectionedForm
from prefireplan.department.models import Role, User
from prefireplan.department.people import LABELS


def _new_password(label: str) -> forms.CharField:
    return forms.CharField(
        label=label,
        strip=False,
        max_length=200,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="At least 10 characters. A few unrelated words work well.",
    )


def _again() -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label="Password again", strip=False, max_length=200, widget=widget)


def _check_password(form: forms.BaseForm, person: User) -> None:
    password, again = form.cleaned_data.get("password"), form.cleaned_data.get("again")
    if password is None:
        return
    try:
        validate_password(password, person)
    except ValidationError as error:
        form.add_error("password", error)
    if again is not None and again != password:
        form.add_error("again", "The two passwords differ.")


class LoginForm(auth.AuthenticationForm):
    error_messages = {
        **auth.AuthenticationForm.error_messages,
        "invalid_login": "That username and password don't match. Check both and try again.",
    }

    def clean_username(self) -> str:
        """Phones capitalize the first letter."""
        typed: str = self.cleaned_data["username"]
        names = User.objects.filter(username__iexact=typed).values_list("username", flat=True)
        return typed if typed in names or not names else names[0]


class PersonForm(RecordForm):
    sections = [
        ("Who", ["first_name", "last_name", "username", "is_active"]),
        ("Role and assignment", ["role", "company", "shift"]),
        ("First password", ["password", "again"]),
    ]

    class Meta:
        model = User
        fields = list(LABELS)
        labels = LABELS
        help_texts = {
            "username": "Letters, digits and @ . + - _",
            "is_active": "Clear this when someone leaves. Their name stays in history.",
            "company": "Whose briefing they get.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.is_superuser:
            self.initial["role"] = kwargs.get("initial", {}).get("role", Role.ADMIN)
        self.sections = [  # type: ignore[misc]
            (title, names) for title, names in self.sections if set(names) & set(self.fields)
        ]


class NewPersonForm(PersonForm):
    password = _new_password("Password")
    again = _again()

    class Meta(PersonForm.Meta):
        fields = [name for name in LABELS if name != "is_active"]

    def _post_clean(self) -> None:
        # Only now does the instance hold the name that a password must not resemble.
        super()._post_clean()  # type: ignore[misc]
        _check_password(self, self.instance)
        if not self.errors:
            self.instance.set_password(self.cleaned_data["password"])


class SetupForm(NewPersonForm):
    sections = [
        ("Your department", ["department"]),
        ("Your login", ["first_name", "last_name", "username"]),
        ("Your password", ["password", "again"]),
    ]
    department = forms.CharField(
        label="Department name", max_length=120, help_text="It heads every plan."
    )

    class Meta(NewPersonForm.Meta):
        fields = ["first_name", "last_name", "username"]


class ResetPasswordForm(SectionedForm, forms.Form):
    password = _new_password("New password")
    again = _again()

    def __init__(self, person: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.person = person

    def clean(self) -> None:
        _check_password(self, self.person)


class ChangePasswordForm(ResetPasswordForm):
    field_order = ["current"]
    current = forms.CharField(
        label="Current password",
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def clean_current(self) -> None:
        if not self.person.check_password(self.cleaned_data["current"]):
            raise ValidationError("That is not your current password.")
