from django.urls import path, re_path

from prefireplan.api import views

app_name = "api"
urlpatterns = [
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", views.revoke, name="revoke"),
    re_path(r"^v1/(?P<route>.*)$", views.v1, name="v1"),
]
