from django.urls import path

from prefireplan.drills import views

app_name = "drills"
urlpatterns = [
    path("", views.drills, name="list"),
    path("<int:pk>/", views.take, name="take"),
    path("<int:pk>/questions.pdf", views.pdf, {"key": False}, name="pdf"),
    path("<int:pk>/key.pdf", views.pdf, {"key": True}, name="key"),
    path("scores/<int:pk>/", views.score, name="score"),
]
