"""Filters for the list of people."""

import django_filters
from django.db.models import Q, QuerySet

from prefireplan.department.models import Company, Role, Shift, User


class PersonFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label="Name", method="named")
    role = django_filters.ChoiceFilter(choices=Role.choices, empty_label="Any role")
    company = django_filters.ModelChoiceFilter(
        queryset=Company.objects.active(), empty_label="Any company"
    )
    shift = django_filters.ModelChoiceFilter(
        queryset=Shift.objects.active(), empty_label="Any shift"
    )

    class Meta:
        model = User
        fields = ["q", "role", "company", "shift"]

    def named(self, people: QuerySet[User], name: str, words: str) -> QuerySet[User]:
        for word in words.split()[:4]:
            people = people.filter(
                Q(username__icontains=word)
                | Q(first_name__icontains=word)
                | Q(last_name__icontains=word)
            )
        return people
