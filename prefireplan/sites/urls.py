from django.urls import path

from prefireplan.sites.views import files

app_name = "sites"
urlpatterns = [
    path("<int:pk>/drawing/", files.file, name="editor"),
    path("<int:pk>/attachments/", files.file, name="attachments"),
    path("files/<int:pk>/<str:name>", files.file, name="file"),
]
