from django.urls import path

from prefireplan.core.views import records

app_name = "core"
urlpatterns = [
    path("<str:kind>/<int:pk>/history/", records.history, name="history"),
    path("<str:kind>/<int:pk>/retire/", records.retire, {"retired": True}, name="retire"),
    path("<str:kind>/<int:pk>/restore/", records.retire, {"retired": False}, name="restore"),
]
