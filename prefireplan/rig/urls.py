from django.urls import path

from prefireplan.rig.views import install, pump, saved

app_name = "rig"
urlpatterns = [
    path("pump/<int:pk>/", pump.pump, name="pump"),
    path("saved/", saved.choose, name="saved"),
    path("saved/list/", saved.listing, name="saved_list"),
    path("saved/<int:pk>/", saved.copy, name="saved_copy"),
    path("offline/", install.offline, name="offline"),
    path("service-worker.js", install.service_worker, name="service_worker"),
    path("manifest.webmanifest", install.manifest, name="manifest"),
]
