from django.urls import path

from prefireplan.maps import views

app_name = "maps"
urlpatterns = [
    path("", views.map_page, name="map"),
    path("in-view/", views.in_view, name="in_view"),
    path("extent/", views.extent, name="extent"),
]
